import type { Role } from './roles.js';
import type { CurrentSession, License, Tenant, User } from './shapes.js';

/** Who is calling, as the database had it at this request. */
export interface Principal {
  user: User;
  tenant: Tenant | null;
  roles: Role[];
  /** The user's and the tenant's, unexpired, highest tier first. */
  licenses: License[];
  session: CurrentSession;
  /** What the credential may be used for, separated by spaces. */
  scope: string;
}

/** The `amr` value (RFC 8176) of a session that has shown a second factor to Monban itself. */
export const MFA = 'mfa';

/** Whether the tenant requires a second factor that the session has not shown. */
export const owesSecondFactor = ({ tenant, session }: Pick<Principal, 'tenant' | 'session'>) =>
  tenant?.requireMfa === true && !session.amr.includes(MFA);

/** Who and where, for the audit event of something that users do to their own account. */
export const ownEvent = ({ user, tenant, session }: Principal) => ({
  userId: user.userId,
  actorId: user.userId,
  email: user.email,
  tenantId: tenant?.tenantId,
  sessionId: session.id,
});
