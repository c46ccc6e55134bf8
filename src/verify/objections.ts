import type { AccessClaims } from './access-claims.js';
import type { Replica } from './replica.js';
import type { VerifyErrorReason } from './verify.error.js';

type Objections = Generator<VerifyErrorReason, void>;

const OWN_CLIENT_ID = 'monban';
const SYSTEM_ADMIN = 'ROLE_SYSTEM_ADMIN';

export const isExpired = ({ exp, iat }: AccessClaims, { sync }: Replica): boolean =>
  !(Date.now() / 1000 < Math.min(exp, iat + sync.maxAge));

/**
 * Each way in which a token disagrees with the facts, the gravest first. No fact is compared with
 * `iat`: a token that was made during a change is judged by what it says.
 */
export function* objectionsTo(claims: AccessClaims, facts: Replica): Objections {
  if (claims.client_id !== OWN_CLIENT_ID) yield* fromClient(claims, facts);
  if (claims.session_id) {
    yield* fromSignIn(claims, claims.session_id, facts);
    yield* fromRoles(claims, facts);
  }
}

function* fromClient({ client_id, aud, jti }: AccessClaims, facts: Replica): Objections {
  const [api = ''] = [aud].flat();
  const client = facts.stateOf('client', client_id);
  if (client?.deleted) yield 'client_deleted';
  if (facts.stateOf('token', jti)) yield 'revoked';
  if (client?.audiences.includes(api) === false) yield 'audience_withdrawn';
  if (facts.stateOf('api', api)?.deleted) yield 'audience_withdrawn';
}

function* fromSignIn(claims: AccessClaims, sessionId: string, facts: Replica): Objections {
  const { sub, grant_id, tenantId, refresh_counter = 0 } = claims;
  const session = facts.stateOf('session', sessionId);
  const grant = grant_id ? facts.stateOf('grant', grant_id) : undefined;
  if (facts.stateOf('user', sub)?.active === false) yield 'user_inactive';
  if (grant?.ended) yield 'grant_ended';
  if (session?.ended || (session?.endsAt ?? Infinity) <= Date.now() / 1000) yield 'session_ended';

  // A client's token has its rotations and its tenant from its grant, and not from the session.
  const family = grant_id ? grant : session;
  if (family && refresh_counter < family.minRefreshCounter) yield 'superseded';
  if (!grant_id && tenantId && session?.barredTenants.includes(tenantId)) yield 'left_tenant';
}

function* fromRoles(claims: AccessClaims, facts: Replica): Objections {
  const { sub, tenantId, roles = [], amr = [] } = claims;
  if (tenantId) {
    const { status = 'active', requireMfa = claims.mfa_required } =
      facts.stateOf('tenant', tenantId) ?? {};
    const { role } = facts.stateOf('member', `${tenantId}/${sub}`) ?? {};
    if (status === 'deleted' || role === null) yield 'left_tenant';
    if (status !== 'active') yield 'tenant_suspended';
    if (requireMfa && !amr.includes('mfa')) yield 'no_second_factor';
    // A token that owed a second factor was given no roles, and gets them by a refresh.
    if (claims.mfa_required || (role && !roles.includes(role))) yield 'role_changed';
  }
  const user = facts.stateOf('user', sub);
  if (user && user.systemAdmin !== roles.includes(SYSTEM_ADMIN)) yield 'role_changed';
}
