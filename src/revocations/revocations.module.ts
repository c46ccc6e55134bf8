import { Module } from '@nestjs/common';
import { KeysModule } from '../keys/index.js';
import { OidcModule } from '../oidc/index.js';
import { FeedAccess } from './feed-access.js';
import { FeedController } from './feed.controller.js';
import { Feed } from './feed.js';
import { Revocations } from './revocations.js';

/** Tells other services what has been revoked. `monban/verify` is the other end. */
@Module({
  imports: [KeysModule, OidcModule],
  controllers: [FeedController],
  providers: [Feed, FeedAccess, Revocations],
})
export class RevocationsModule {}
