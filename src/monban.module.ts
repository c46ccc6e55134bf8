import {
  type DynamicModule,
  type FactoryProvider,
  Module,
  type ModuleMetadata,
} from '@nestjs/common';
import { AdminModule, AdminRoutesModule, FirstAdmin, KeyAdminModule } from './admin/index.js';
import { AuditModule, AuditProofModule } from './audit/index.js';
import { AuthModule, GuardModule } from './auth/index.js';
import { loadConfig, type MonbanConfig, type MonbanOptions } from './config/index.js';
import { ContextModule } from './context/index.js';
import { FederationModule } from './federation/index.js';
import { type ConfigSource, FoundationModule } from './foundation.module.js';
import { HttpModule } from './http/index.js';
import { MetricsModule } from './metrics/index.js';
import { MfaModule } from './mfa/index.js';
import { OidcModule } from './oidc/index.js';
import { OtpModule } from './otp/index.js';
import { RevocationsModule } from './revocations/index.js';
import { ServiceModule } from './service/index.js';
import { UiModule } from './ui/index.js';
import { UsersModule } from './users/index.js';

export type MonbanAsyncOptions = Pick<ModuleMetadata, 'imports'> &
  Pick<FactoryProvider<MonbanOptions | undefined>, 'inject' | 'useFactory'>;

export type ConfigLoader = (options?: MonbanOptions) => MonbanConfig;

/** `monban/testing` provides one, to put an unchanged host app on a throwaway database. */
export const CONFIG_LOADER = Symbol('monban.configLoader');

const loadHosted: ConfigLoader = (options) => loadConfig({ options, hosted: true });

/**
 * Adds Monban's routes to a Nest application, and puts its guard in front of all the others.
 *
 * @example
 * imports: [MonbanModule.forRoot({ auth: { method: 'session' } })]
 */
@Module({})
export class MonbanModule {
  /** The environment wins over `options`. Without them, `monban.yaml` is read. */
  static forRoot(options?: MonbanOptions): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({ imports, inject = [], useFactory }: MonbanAsyncOptions): DynamicModule {
    return this.forConfig({
      imports,
      inject: [{ token: CONFIG_LOADER, optional: true }, ...inject],
      useFactory: async (load: ConfigLoader = loadHosted, ...injected: unknown[]) =>
        load(await useFactory(...injected)),
    });
  }

  /** @internal For settings that have been loaded already. */
  static forConfig(source: ConfigSource): DynamicModule {
    const offered = [ContextModule, AuditModule, AuthModule, OidcModule];
    return {
      module: MonbanModule,
      global: true,
      imports: [
        FoundationModule.register(source),
        HttpModule,
        GuardModule,
        ...offered,
        AuditProofModule,
        UsersModule,
        OtpModule,
        MfaModule,
        FederationModule,
        AdminModule,
        AdminRoutesModule,
        KeyAdminModule,
        RevocationsModule,
        ServiceModule,
        MetricsModule,
        UiModule,
      ],
      providers: [FirstAdmin],
      exports: offered,
    };
  }
}
