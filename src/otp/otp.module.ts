import { Module } from '@nestjs/common';
import { MailModule } from '../mail/index.js';

@Module({ imports: [MailModule] })
export class OtpModule {}
