export { MailModule } from './mail.module.js';
export { type Mail, Mailer } from './mailer.js';
export type { MailKind } from './messages.js';
export { mailBacklog } from './backlog.js';
