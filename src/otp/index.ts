export { AccountCodes } from './challenges/account-codes.js';
export { OtpModule } from './otp.module.js';
export { SetupLinks } from './recovery/setup-links.js';
