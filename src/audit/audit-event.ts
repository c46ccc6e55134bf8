/** What Monban records, and the ids that each event has when it succeeds. */
export interface AuditSubjects {
  login: 'userId' | 'sessionId';
  refresh: 'userId' | 'sessionId';
  refresh_reused: 'userId' | 'sessionId';
  logout: 'userId' | 'actorId' | 'sessionId';
  logout_all: 'userId' | 'actorId';
  tenant_switched: 'userId' | 'tenantId' | 'sessionId';
  otp_requested: never;
  otp_verified: 'userId';
  password_changed: 'userId';
  password_reset: 'userId';
  email_changed: 'userId';
  account_claimed: 'userId';
  identity_linked: 'userId';
  identity_unlinked: 'userId';
  mfa_challenged: 'userId';
  factor_added: 'userId';
  factor_removed: 'userId';
  factors_reset: 'userId';
  recovery_code_used: 'userId';
  recovery_codes_replaced: 'userId';
  user_created: 'userId';
  user_updated: 'userId';
  user_unlocked: 'userId';
  user_deleted: 'userId';
  users_imported: never;
  users_exported: never;
  tenant_created: 'tenantId';
  tenant_updated: 'tenantId';
  tenant_deleted: 'tenantId';
  member_added: 'userId' | 'tenantId';
  member_updated: 'userId' | 'tenantId';
  member_removed: 'userId' | 'tenantId';
  invitation_created: 'tenantId';
  invitation_revoked: 'tenantId';
  invitation_accepted: 'userId' | 'tenantId';
  license_granted: never;
  license_revoked: never;
  client_created: 'actorId';
  client_updated: 'actorId';
  client_secret_changed: 'actorId';
  client_deleted: 'actorId';
  api_created: 'actorId';
  api_updated: 'actorId';
  api_deleted: 'actorId';
  audit_exported: 'actorId';
  key_rotated: never;
  key_withdrawn: never;
  oidc_authorized: 'userId' | 'sessionId';
  oidc_token: never;
  oidc_revoked: never;
  consent_given: 'userId';
  consent_withdrawn: 'userId';
  guest_access: never;
}

/** A host app may also record types of its own. */
export type AuditEventType = keyof AuditSubjects;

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
