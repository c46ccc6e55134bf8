import 'reflect-metadata';
import { join } from 'node:path';
import { loadConfig } from './src/config/index.js';
import { createDataSource } from './src/database/data-source.js';
import { locateDatabase } from './src/database/index.js';
import { ensureSchema } from './src/database/migrate.js';

/** The DataSource for the TypeORM CLI, on the same database that `npm start` uses. */
async function dataSource() {
  const { url } = await locateDatabase(loadConfig());

  // TypeORM keeps its list of migrations inside the schema, and does not create the schema.
  const setUp = await createDataSource({ url }).initialize();
  await ensureSchema(setUp);
  await setUp.destroy();

  return createDataSource({
    url,
    entities: [join(import.meta.dirname, 'src/**/*.entity.{js,ts}')],
  });
}

export default dataSource();
