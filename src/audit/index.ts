export type { AuditEvent, AuditEventType } from './audit-event.js';
export { AuditModule } from './audit.module.js';
export { AuthAuditLogger } from './auth-audit-logger.js';
export { maskIp } from './masking.js';
export { type MonbanEvent, MonbanEvents } from './monban-events.js';
export { AuditEntry } from './audit-entry.js';
export { AuditErasure } from './audit-erasure.js';
export { AuditRecordsModule } from './audit-records.module.js';
export { type AuditFilter, AuditSearch } from './audit-search.js';
