export { SIGNING_ALGORITHMS, type SigningAlgorithm } from './auth.schema.js';
export { ConfigError, envNameOf, problemWith } from './config.error.js';
export { loadConfig } from './load-config.js';
export { type Environment, SETTING_NAMES } from './merge-settings.js';
export { MonbanConfig } from './monban-config.js';
export { type Tier, TIERS } from './plans.schema.js';
export type { MonbanOptions } from './settings.schema.js';
export { readTextFile, unquote, whyUnreadable } from './text-file.js';
export { VERSION } from './version.js';
