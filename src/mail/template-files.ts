import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Mustache from 'mustache';
import { ConfigError, readTextFile, whyUnreadable } from '../config/index.js';
import { en } from './wordings/en.js';

const FILE_NAME = new RegExp(`^(${Object.keys(en).join('|')})\\.[a-z]{2,3}\\.(subject|txt|html)$`);

const refuse = (fix: string) => ConfigError.about('mail.templatesDir', fix);

function orRefuse<T>(read: () => T, fix: (error: unknown) => string): T {
  try {
    return read();
  } catch (error) {
    throw refuse(fix(error));
  }
}

/** Templates by file name, such as `login.en.html`. A mistake stops the start rather than a mail. */
export function readTemplateFiles(dir: string): Map<string, string> {
  const names = orRefuse(
    () => readdirSync(dir).filter((name) => !name.startsWith('.')),
    (error) => `cannot be read: ${whyUnreadable(error)}`,
  );
  return new Map(names.map((name) => [name, readTemplate(dir, name)]));
}

function readTemplate(dir: string, name: string): string {
  if (!FILE_NAME.test(name)) {
    throw refuse(`holds ${name}; name files like login.en.subject, login.en.txt and login.en.html`);
  }
  const template = orRefuse(
    () => readTextFile(join(dir, name)),
    (error) => `holds ${name}, which cannot be read: ${whyUnreadable(error)}`,
  );
  if (template.includes('\uFFFD'))
    throw refuse(`holds ${name}, which is not UTF-8; save it as UTF-8`);
  orRefuse(
    () => Mustache.parse(template),
    (error) => `holds ${name}, which is not valid Mustache: ${(error as Error).message}`,
  );
  return template;
}
