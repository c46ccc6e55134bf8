import { type AuthState, createAuthClient, type Role } from '../../src/client';
import { useAuth } from '../../src/react';
import { settings } from './settings';

export { AuthError } from '../../src/client';
export type { License, Role, Session, Tenant, Tier, User } from '../../src/client';
export { useAuth };

export const auth = createAuthClient({ baseUrl: settings.basePath || '/' });

const ROLES: Role[] = ['ROLE_VIEWER', 'ROLE_USER', 'ROLE_TENANT_ADMIN', 'ROLE_SYSTEM_ADMIN'];

/** Decides only what is shown. The server decides what is allowed. */
export const hasRole = (held: Role[], needed: Role) =>
  held.some((role) => ROLES.indexOf(role) >= ROLES.indexOf(needed));

export const highestRole = (held: Role[]) => ROLES.findLast((role) => held.includes(role));

/** A member of a suspended tenant can only change tenant and end sessions. */
export const isShutOut = ({ currentTenant, roles }: AuthState) =>
  currentTenant?.status === 'suspended' && !hasRole(roles, 'ROLE_SYSTEM_ADMIN');

/** For components inside the shell, which is shown only to someone who is signed in. */
export function useIdentity() {
  const state = useAuth();
  if (!state.user) throw new Error('useIdentity is for pages inside the shell');
  return state;
}
