/** A setting that stops the start. `fix` completes the sentence that begins with the setting's name. */
export interface ConfigProblem {
  setting: string;
  fix: string;
}

/** `auth.jwt.accessTtl` is `AUTH_JWT_ACCESS_TTL`. */
export const envNameOf = (setting: string): string =>
  setting
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    .replaceAll('.', '_')
    .toUpperCase();

/** Names every wrong setting at once. It never repeats a value, which may be a secret. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(readonly problems: readonly ConfigProblem[]) {
    const lines = problems.map(({ setting, fix }) => `  - ${setting} ${fix}`);
    super(['Monban cannot start with these settings:', ...lines].join('\n'));
  }

  static about(setting: string, fix: string): ConfigError {
    return new ConfigError([problemWith(setting, fix)]);
  }
}

/** A problem with a known setting, named as it is written in a file and in the environment. */
export const problemWith = (setting: string, fix: string): ConfigProblem => ({
  setting,
  fix: `(${envNameOf(setting)}) ${fix}`,
});
