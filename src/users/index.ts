export * from './identifiers.js';
export { LocaleField, NAME_LENGTH, ProfileChanges } from './profile.dto.js';
export { UserDirectory } from './user-directory.js';
export { USER_COLUMNS, userOf, userPrefixes, USERS } from './user.sql.js';
export { UsersModule } from './users.module.js';
export { type Account, type NewUser, type UserChanges, UsersService } from './users.service.js';
export { ProfileController } from './profile.controller.js';
export { type BulkUser, BulkUsers, type Holder } from './bulk-users.js';
