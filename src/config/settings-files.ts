import { existsSync } from 'node:fs';
import { ConfigError, envNameOf } from './config.error.js';
import { parseEnvFile } from './env-file.js';
import { type Environment, SETTING_NAMES } from './merge-settings.js';
import { readTextFile, unquote, whyUnreadable } from './text-file.js';
import { parseYamlFile } from './yaml-file.js';

const OWN_VARIABLES = new Set(['MONBAN_CONFIG', ...SETTING_NAMES.map(envNameOf)]);

function read(file: string, label = file): string {
  try {
    return readTextFile(file);
  } catch (error) {
    throw new ConfigError([{ setting: label, fix: `cannot be read: ${whyUnreadable(error)}` }]);
  }
}

/** The process's variables over those of `.env`. `process.env` itself stays as it is. */
export function readEnvironment(): Environment {
  const fromProcess = Object.fromEntries(
    Object.entries(process.env)
      .map(([name, value = '']) => [name, unquote(value)] as const)
      .filter(([, value]) => value !== ''),
  );
  const isUsed = (name: string) => OWN_VARIABLES.has(name) && !(name in fromProcess);
  const fromFile = existsSync('.env') ? parseEnvFile(read('.env'), isUsed) : {};
  return { ...fromFile, ...fromProcess };
}

/** The content of the file that `MONBAN_CONFIG` names, or of `monban.yaml` if there is one. */
export function readSettingsFile(env: Environment): unknown {
  const file = env.MONBAN_CONFIG || ['monban.yaml', 'monban.yml'].find((name) => existsSync(name));
  if (!file) return {};
  return parseYamlFile(read(file, env.MONBAN_CONFIG ? `MONBAN_CONFIG (${file})` : file), file);
}
