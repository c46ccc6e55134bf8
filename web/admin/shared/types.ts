import type { Role, Tenant, User } from '../../lib/auth';

export type TenantRole = Exclude<Role, 'ROLE_SYSTEM_ADMIN'>;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface AdminUser extends User {
  isSystemAdmin?: boolean;
  attributes?: Record<string, unknown>;
}

export interface UserDetail extends AdminUser {
  memberships: (Tenant & { role: TenantRole })[];
}

export interface TenantRecord extends Tenant {
  overrides: { limits: Partial<Tenant['limits']>; features: Partial<Tenant['features']> };
  memberCount: number;
  createdAt: string;
}

export interface AuditEvent {
  id: string;
  at: string;
  type: string;
  outcome: 'success' | 'failure';
  reason: string | null;
  userId: string | null;
  actorId: string | null;
  tenantId: string | null;
  sessionId: string | null;
  requestId: string | null;
  email: string | null;
  ip: string | null;
  userAgent: string | null;
  details: Record<string, unknown>;
}
