// The API's shapes again, so that a browser project needs none of the server's types.

export type Role = 'ROLE_VIEWER' | 'ROLE_USER' | 'ROLE_TENANT_ADMIN' | 'ROLE_SYSTEM_ADMIN';
export type Tier = 'free' | 'basic' | 'professional' | 'enterprise';

export interface User {
  userId: string;
  systemUserId: string;
  email: string | null;
  emailVerified: boolean;
  username: string | null;
  displayName: string;
  firstName: string | null;
  lastName: string | null;
  department: string | null;
  phoneNumber: string | null;
  locale: string;
  timezone: string;
  isActive: boolean;
  createdAt: string;
  lastLoginAt: string | null;
}

export interface Tenant {
  tenantId: string;
  slug: string;
  tenantName: string;
  plan: Tier;
  status: 'active' | 'suspended';
  limits: { apiRateLimit: number; maxStorageGb: number; maxUsers: number };
  features: Record<string, boolean>;
  requireMfa: boolean;
}

export interface License {
  id: string;
  subjectType: 'USER' | 'TENANT';
  subjectId: string;
  applicationId: string;
  tier: Tier;
  features: string[];
  grantedAt: string;
  expiresAt: string | null;
}

export interface Session {
  id: string;
  amr: string[];
  createdAt: string;
  idleExpiresAt: string;
  expiresAt: string;
}

export interface Identity {
  user: User;
  currentTenant: Tenant | null;
  roles: Role[];
  licenses: License[];
  session: Session;
}

/** The server's answer to a sign-in, a refresh or a tenant switch. */
export interface Auth extends Identity {
  csrfToken: string;
  tokens: { accessToken: string; expiresIn: number } | null;
  sessionEndsIn: number;
}

export type Choices = { tenantId?: string; deviceId?: string };

export type SecondFactor = 'totp' | 'recovery_code' | 'passkey';

/** A sign-in that waits for its second step. */
export interface Challenge {
  mfaToken: string;
  /** What the user has. */
  methods: SecondFactor[];
  /** A tenant requires a factor and the user has none, so the step is to add one. */
  enrol: boolean;
}

export interface Factors {
  totp: { createdAt: string } | null;
  passkeys: { id: string; name: string; createdAt: string; lastUsedAt: string | null }[];
  recoveryCodesLeft: number;
}

/** Why the user is no longer signed in. The server may add reasons, so word unknown ones too. */
export type SignOutReason =
  | 'logout'
  | 'logout_all'
  | 'admin_logout'
  | 'password_changed'
  | 'password_reset'
  | 'refresh_reused'
  | 'deactivated'
  | 'expired'
  | (string & {});

interface Nobody {
  user: null;
  currentTenant: null;
  roles: Role[];
  licenses: License[];
  session: null;
}

export type AuthState =
  /** Not known yet. `isUnreachable` once the server has failed to answer; the client keeps trying. */
  | (Nobody & { status: 'loading'; isUnreachable: boolean })
  /** `idle`: unused for so long that the session may have ended. The next call finds out. */
  | (Identity & { status: 'signed-in' | 'idle' })
  /** `reason` is `null` if nobody was signed in. */
  | (Nobody & { status: 'signed-out'; reason: SignOutReason | null });

export interface SessionEnding {
  /** By this device's clock. */
  endsAt: Date;
  /** Whether `refresh()` would put the end off. If not, the session has reached its longest life. */
  canExtend: boolean;
}

export interface AuthClientOptions {
  /** Monban's address, with its `basePath`. The page's own origin by default. */
  baseUrl?: string;
  /** Other origins that `fetch` may sign requests for, such as your API's. */
  origins?: string[];
  /** Seconds before the session ends at which `onSessionEnding` listeners are called. 120 by default. */
  warnBefore?: number;
  fetch?: typeof fetch;
}
