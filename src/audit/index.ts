export type { AuditEvent, AuditEventType } from './audit-event.js';
export { AuditModule } from './audit.module.js';
export { AuthAuditLogger } from './auth-audit-logger.js';
export { maskIp } from './masking.js';
export { type MonbanEvent, MonbanEvents } from './monban-events.js';
