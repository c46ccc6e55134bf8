/** What Monban records. A host app may record types of its own. */
export type AuditEventType =
  | 'login'
  | 'refresh'
  | 'refresh_reused'
  | 'logout'
  | 'logout_all'
  | 'tenant_switched'
  | 'password_changed'
  | 'user_created'
  | 'user_updated';

export interface AuditEvent {
  type: AuditEventType | (string & {});
  /** `success` unless given. */
  outcome?: 'success' | 'failure';
  /** Why it failed, or what was unusual about it. */
  reason?: string;
  /** Whose account it concerns. */
  userId?: string | null;
  /** Who did it, if someone signed in did. */
  actorId?: string | null;
  tenantId?: string | null;
  sessionId?: string | null;
  /** Normalised. It is stored masked, with a keyed hash for searching. */
  email?: string | null;
  /** Stored and logged as given, so no secrets and no personal data. */
  details?: Record<string, unknown>;
}
