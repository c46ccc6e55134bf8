import { Module } from '@nestjs/common';
import { KeysModule } from '../keys/index.js';
import { MailDispatcher } from './mail-dispatcher.js';
import { MailTemplates } from './mail-templates.js';
import { MailTransport } from './mail-transport.js';
import { Mailer } from './mailer.js';

@Module({
  imports: [KeysModule],
  providers: [Mailer, MailDispatcher, MailTemplates, MailTransport],
  exports: [Mailer],
})
export class MailModule {}
