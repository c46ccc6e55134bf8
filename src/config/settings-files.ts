import { existsSync } from 'node:fs';
import dotenv from 'dotenv';
import { parseDocument } from 'yaml';
import { ConfigError } from './config.error.js';
import { readTextFile, unquote, whyUnreadable } from './text-file.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const fileError = (file: string, fix: string) => new ConfigError([{ setting: file, fix }]);

function read(file: string, label = file): string {
  try {
    return readTextFile(file);
  } catch (error) {
    throw fileError(label, `cannot be read: ${whyUnreadable(error)}`);
  }
}

/** The process's variables over those of `.env`. `process.env` itself stays as it is. */
export function readEnvironment(): Environment {
  const fromProcess = Object.entries(process.env)
    .map(([name, value = '']) => [name, unquote(value)] as const)
    .filter(([, value]) => value !== '');
  const fromFile = existsSync('.env') ? parseEnvFile(read('.env')) : {};
  return { ...fromFile, ...Object.fromEntries(fromProcess) };
}

function parseEnvFile(content: string): Environment {
  // The decoder marks bytes of another code page with U+FFFD; a password read so would be wrong.
  const variables = dotenv.parse(content);
  const garbled = Object.keys(variables).filter((name) => variables[name]?.includes('\uFFFD'));
  if (garbled.length > 0) {
    throw fileError('.env', `is not UTF-8 (see ${garbled.join(', ')}); save it as UTF-8`);
  }
  return variables;
}

/** The content of the file that `MONBAN_CONFIG` names, or of `monban.yaml` if there is one. */
export function readSettingsFile(env: Environment): unknown {
  const file = env.MONBAN_CONFIG || ['monban.yaml', 'monban.yml'].find((name) => existsSync(name));
  if (!file) return {};

  const content = read(file, env.MONBAN_CONFIG ? `MONBAN_CONFIG (${file})` : file);
  const document = parseDocument(content, { merge: true });
  const [error] = document.errors;
  if (error) {
    // The parser's own message quotes the line, and with it any secret on that line.
    const reason = error.code.toLowerCase().replaceAll('_', ' ');
    throw fileError(file, `is not valid YAML: ${reason} on line ${error.linePos?.[0].line}`);
  }
  const settings: unknown = document.toJS() ?? {};
  if (JSON.stringify(settings).includes('\uFFFD')) {
    throw fileError(file, 'is not UTF-8; save it as UTF-8');
  }
  return settings;
}
