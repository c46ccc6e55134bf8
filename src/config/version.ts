import { createRequire } from 'node:module';

/** The package refers to itself by name, which holds in the sources, the build and an installation. */
export const { version: VERSION } = createRequire(import.meta.url)('monban/package.json') as {
  version: string;
};
