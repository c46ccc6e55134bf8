export { ContextModule } from './context.module.js';
export * from './decorators.js';
export { ExecutionContext } from './execution-context.js';
export { MFA, owesSecondFactor, ownEvent, type Principal } from './principal.js';
export { type Role, ROLES, TENANT_ROLES, type TenantRole } from './roles.js';
export { policyOf, type Requirement, type RoutePolicy } from './route-policy.js';
export { CurrentSession, License, Tenant, TenantLimits, User } from './shapes.js';
