import { Module, type NestModule } from '@nestjs/common';
import { APP_GUARD, ApplicationConfig } from '@nestjs/core';
import { AuditModule } from '../../audit/index.js';
import { KeysModule } from '../../keys/index.js';
import { AuthModule } from '../auth.module.js';
import { ApiAllowance } from './api-allowance.js';
import { ApiUsage } from './api-usage.js';
import { AuthGuard } from './auth.guard.js';
import { Guests } from './guests.js';

@Module({
  imports: [AuditModule, AuthModule, KeysModule],
  providers: [
    ...[AuthGuard, Guests, ApiAllowance, ApiUsage],
    { provide: APP_GUARD, useExisting: AuthGuard },
  ],
})
export class GuardModule implements NestModule {
  constructor(
    private readonly application: ApplicationConfig,
    private readonly guard: AuthGuard,
  ) {}

  /** Nest would run a host's root module's guards first, and they would find the context empty. */
  configure(): void {
    const guards = this.application.getGlobalGuards();
    guards.unshift(...guards.splice(guards.indexOf(this.guard), 1));
  }
}
