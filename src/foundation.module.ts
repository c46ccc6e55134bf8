import {
  type DynamicModule,
  type FactoryProvider,
  Module,
  type ModuleMetadata,
} from '@nestjs/common';
import { MonbanConfig } from './config/index.js';
import { Database, Housekeeping } from './database/index.js';
import { Log } from './log/index.js';

export type ConfigSource = Pick<ModuleMetadata, 'imports'> &
  Pick<FactoryProvider<MonbanConfig>, 'inject' | 'useFactory'>;

/** What every other module takes for granted: the settings, the log and the database. */
@Module({})
export class FoundationModule {
  static register({ imports, ...factory }: ConfigSource): DynamicModule {
    return {
      module: FoundationModule,
      global: true,
      imports,
      providers: [
        { provide: MonbanConfig, ...factory },
        Log,
        Housekeeping,
        {
          provide: Database,
          inject: [MonbanConfig, Log],
          useFactory: (config: MonbanConfig, log: Log) => Database.open(config, log),
        },
      ],
      exports: [MonbanConfig, Log, Database, Housekeeping],
    };
  }
}
