import type { DynamicModule, ForwardReference, ModuleMetadata, Type } from '@nestjs/common';
import { ThrowawayDatabase } from './throwaway-database.js';

type Import = NonNullable<ModuleMetadata['imports']>[number];

/** Deep enough for the options of a pool or of a replica. */
const OPTIONS_DEPTH = 4;

function holds(value: unknown, url: string, depth = OPTIONS_DEPTH): boolean {
  if (typeof value === 'string') return value.includes(url);
  if (typeof value !== 'object' || value === null || depth === 0) return false;
  const isEnvironment = value === process.env;
  return !isEnvironment && Object.values(value).some((part) => holds(part, url, depth - 1));
}

async function resolve(entry: Import): Promise<DynamicModule> {
  const given = await entry;
  if (typeof given === 'function') return { module: given };
  return 'forwardRef' in given
    ? resolve((given as ForwardReference<() => Type>).forwardRef())
    : given;
}

/**
 * `TypeOrmModule.forRoot({ url: process.env.DATABASE_URL })` reads the variable when its file is
 * imported, before a test can redirect it. Such an app is not started.
 */
export async function refuseRealDatabase(root: Import): Promise<void> {
  const url = ThrowawayDatabase.realUrl;
  if (!url) return;
  const entries = new Set([root]);
  for (const entry of entries) {
    const { module, imports = [], providers = [] } = await resolve(entry);
    const declared = <T>(key: string) => (Reflect.getMetadata(key, module) ?? []) as T[];
    if (holds([...providers, ...declared('providers')], url, OPTIONS_DEPTH + 2)) {
      throw new Error(
        `${module.name} was given the real DATABASE_URL when its file was imported. ` +
          'Read the variable in a factory, such as that of forRootAsync, or unset it for tests.',
      );
    }
    for (const next of [...imports, ...declared<Import>('imports')]) if (next) entries.add(next);
  }
}
