/** Lowest first. A higher role passes a check for a lower one. */
export const ROLES = [
  'ROLE_VIEWER',
  'ROLE_USER',
  'ROLE_TENANT_ADMIN',
  'ROLE_SYSTEM_ADMIN',
] as const;
export type Role = (typeof ROLES)[number];

/** `ROLE_SYSTEM_ADMIN` belongs to a user; these belong to a membership. */
export const TENANT_ROLES = ['ROLE_VIEWER', 'ROLE_USER', 'ROLE_TENANT_ADMIN'] as const;
export type TenantRole = (typeof TENANT_ROLES)[number];

/** Whether `held` is `needed` or above it. Something that is not on the ladder is never reached. */
export function reaches<Rung>(ladder: readonly Rung[], held: Rung, needed: Rung): boolean {
  return ladder.includes(needed) && ladder.indexOf(held) >= ladder.indexOf(needed);
}
