import type { GrantName } from './grants.js';

/** Who and where, for the audit event of something that a client does with a grant. */
export const grantEvent = ({ id, userId, tenantId, sessionId, clientId }: GrantName) => ({
  userId,
  tenantId,
  sessionId,
  details: { clientId, grantId: id },
});
