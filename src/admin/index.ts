export { AdminModule } from './admin.module.js';
export { FirstAdmin } from './first-admin.js';
export { AdminCredentials, generatePassword, SystemAdmins } from './system-admins.js';
