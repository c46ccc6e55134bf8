import pg from 'pg';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { MIGRATIONS } from '../../migrations/index.js';

/** Every table lives in this schema, so a host app's tables are never touched. */
export const SCHEMA = 'monban';

interface DataSourceSettings {
  url: string;
  entities?: DataSourceOptions['entities'];
  pool?: pg.PoolConfig;
}

/** Monban's own DataSource. It is registered nowhere, so it cannot collide with a host's. */
export function createDataSource({ url, entities, pool }: DataSourceSettings) {
  return new DataSource({
    type: 'postgres',
    driver: pg,
    url,
    schema: SCHEMA,
    applicationName: 'monban',
    entities,
    migrations: MIGRATIONS,
    synchronize: false,
    installExtensions: false,
    uuidExtension: 'pgcrypto',
    extra: pool,
  });
}
