export { assertLive } from './assert-live.js';
export { Revoked } from './device-session.dto.js';
export { RefreshFamilies, type RefreshFamily } from './refresh-families.js';
export { SessionActivity } from './session-activity.js';
export { SessionLookup, type SessionState } from './session-lookup.js';
export type { EndReason, Rotation } from './session.entity.js';
export { SessionsModule } from './sessions.module.js';
export { SessionsService } from './sessions.service.js';
export { SignOutService } from './sign-out.service.js';
