import { randomBytes } from 'node:crypto';
import { envNameOf, loadConfig, type MonbanOptions, SETTING_NAMES } from '../config/index.js';
import type { ConfigLoader } from '../monban.module.js';

/** Quick and quiet. A test's own `settings` win over these. */
const forTests = (): MonbanOptions => ({
  admin: { email: 'admin@monban.localhost', password: randomBytes(12).toString('hex') },
  auth: { secret: randomBytes(32).toString('hex'), password: { cost: 4 } },
  rateLimit: { enabled: false },
  log: { level: 'error' },
});

const valueAt = (settings: unknown, name: string): unknown =>
  name.split('.').reduce((group, key) => (group as Record<string, unknown>)?.[key], settings);

/** The environment wins over a host's options and over `monban.yaml`, whichever it uses. */
function asEnvironment(settings: MonbanOptions): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const name of SETTING_NAMES) {
    const value = valueAt(settings, name);
    if (value === undefined) continue;
    variables[envNameOf(name)] = typeof value === 'string' ? value : JSON.stringify(value);
  }
  return variables;
}

/** The host's settings, cut off from the process's environment, `.env` and all that is real. */
export const testConfigLoader =
  (
    { url, dataDir }: { url: string; dataDir: string },
    { method, settings = {} }: { method?: 'jwt' | 'session'; settings?: MonbanOptions },
  ): ConfigLoader =>
  (options) => {
    const layers = [forTests(), settings, { auth: { method }, database: { url }, dataDir }];
    const env = Object.fromEntries(layers.flatMap((layer) => Object.entries(asEnvironment(layer))));
    const config = loadConfig({ options, env, hosted: true });
    // Mail goes to files unless the test itself names a server.
    return { ...config, smtp: { ...config.smtp, url: settings.smtp?.url } };
  };
