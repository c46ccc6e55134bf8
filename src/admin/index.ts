export { AdminAudit } from './admin-audit.js';
export { AdminModule } from './admin.module.js';
export { FirstAdmin } from './first-admin.js';
export { AdminCredentials, generatePassword, SystemAdmins } from './system-admins.js';
export { KeyAdminModule } from './keys/key-admin.module.js';
export { KeyAdminService } from './keys/key-admin.service.js';
export { AdminRoutesModule } from './admin-routes.module.js';
