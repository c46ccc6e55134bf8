import 'reflect-metadata';

export {
  type AuditEvent,
  type AuditEventType,
  AuthAuditLogger,
  type MonbanEvent,
  MonbanEvents,
} from './audit/index.js';
export { type AccessClaims, type Auth, AuthenticationService, type Proof } from './auth/index.js';
export { ConfigError, type MonbanOptions, type Tier } from './config/index.js';
export {
  Context,
  ExecutionContext,
  type License,
  NoGuests,
  type Principal,
  Public,
  RequireFeature,
  RequireLicense,
  type Role,
  Roles,
  type Tenant,
  type User,
} from './context/index.js';
export { type ErrorCode, isMonbanRoute, MonbanError } from './http/index.js';
export { type MonbanAsyncOptions, MonbanModule } from './monban.module.js';
export { type ClaimsHook, type ClaimsRequest, CustomClaims } from './oidc/index.js';
