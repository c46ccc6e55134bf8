import dotenv from 'dotenv';
import { ConfigError } from './config.error.js';

/** dotenv ends an unquoted value at any `#`; a shell and Docker Compose, only at one after a space. */
const CUT_AT_HASH = /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]*=(?![ \t]*["'`])[^#\n]*(?<!\s)#/gm;

/**
 * Parses `.env`, and refuses a value that would be misread.
 * @param isUsed whether Monban takes a variable from this file, which a host app may share.
 */
export function parseEnvFile(content: string, isUsed: (name: string) => boolean) {
  const variables = dotenv.parse(content);
  // The decoder marks bytes of another code page with U+FFFD.
  const garbled = Object.keys(variables).filter((name) => variables[name]?.includes('\uFFFD'));
  const cut = [...content.matchAll(CUT_AT_HASH)].map(([, name = '']) => name);

  const fixes = [
    ...garbled.filter(isUsed).map((name) => `is not UTF-8 (see ${name}); save it as UTF-8`),
    ...cut
      .filter(isUsed)
      .map((name) => `has a # in ${name}; put the value in quotes, or a space before a comment`),
  ];
  if (fixes.length > 0) throw new ConfigError(fixes.map((fix) => ({ setting: '.env', fix })));
  return variables;
}
