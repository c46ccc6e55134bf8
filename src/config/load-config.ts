import { resolve } from 'node:path';
import type { z } from 'zod';
import { ConfigError, type ConfigProblem, problemWith } from './config.error.js';
import { developmentSecret } from './development-secret.js';
import {
  type Environment,
  mergeSettings,
  SETTING_NAMES,
  withoutSettings,
} from './merge-settings.js';
import type { MonbanConfig } from './monban-config.js';
import { findUnsafeSettings } from './safety-rules.js';
import { readEnvironment, readSettingsFile } from './settings-files.js';
import { type Settings, settingsSchema } from './settings.schema.js';

interface Sources {
  /** Takes the place of the settings file. */
  options?: unknown;
  /** Takes the place of the process's environment and `.env`. */
  env?: Environment;
  hosted?: boolean;
}

/** @throws ConfigError naming every setting that is wrong, unknown or unsafe. */
export function loadConfig({
  options,
  env = readEnvironment(),
  hosted,
}: Sources = {}): MonbanConfig {
  const production = env.NODE_ENV === 'production';
  const given = mergeSettings(options ?? readSettingsFile(env), env);
  const parsed = settingsSchema.safeParse(given);
  const malformed = parsed.error?.issues.flatMap(describeIssue) ?? [];

  // What is well-formed is still checked for safety, so that one start names every problem.
  const unread = malformed.map(({ setting }) => setting);
  const settings = parsed.data ?? settingsSchema.parse(withoutSettings(given, unread));
  const problems = [...malformed, ...findUnsafeSettings(settings, production, unread)];
  if (problems.length > 0) throw new ConfigError(problems);
  return withDerivedDefaults(settings, production, hosted ?? false);
}

function describeIssue(issue: z.core.$ZodIssue): ConfigProblem[] {
  const path = issue.path.map(String);
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => unknownSetting([...path, key].join('.')));
  }
  const name = path.join('.');
  const setting = SETTING_NAMES.find((known) => `${name}.`.startsWith(`${known}.`));
  if (!setting) return [{ setting: name, fix: 'must be a group of settings' }];
  const part = name.slice(setting.length + 1);
  return [problemWith(setting, part ? `at ${part}: ${issue.message}` : issue.message)];
}

function unknownSetting(key: string): ConfigProblem {
  // With no space after its colon, a value is read as part of the key, and may be a secret.
  const [setting = key, value] = key.split(/[:=]/);
  if (value !== undefined) return { setting, fix: 'needs a colon and a space before its value' };

  const letters = (name: string) => name.toLowerCase().replace(/[^a-z]/g, '');
  const meant = SETTING_NAMES.find((known) => letters(known) === letters(setting));
  return { setting, fix: `is not a setting; ${meant ? `write ${meant}` : 'correct or remove it'}` };
}

function withDerivedDefaults(
  settings: Settings,
  production: boolean,
  hosted: boolean,
): MonbanConfig {
  const { auth, basePath } = settings;
  const publicUrl = settings.publicUrl ?? `http://localhost:${settings.port}`;
  const issuer = publicUrl + basePath;
  const dataDir = resolve(settings.dataDir);
  return {
    ...settings,
    production,
    hosted,
    host: settings.host ?? (production ? '0.0.0.0' : '127.0.0.1'),
    publicUrl,
    issuer,
    dataDir,
    auth: {
      ...auth,
      secret: auth.secret ?? developmentSecret(dataDir),
      jwt: { ...auth.jwt, audience: auth.jwt.audience ?? issuer },
      cookie: { ...auth.cookie, path: (auth.cookie.path ?? (hosted ? '' : basePath)) || '/' },
    },
  };
}
