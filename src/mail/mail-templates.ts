import { Injectable } from '@nestjs/common';
import Mustache from 'mustache';
import { MonbanConfig } from '../config/index.js';
import { layOut, type Parts } from './layout.js';
import type { MailKind, Wordings } from './messages.js';
import { readTemplateFiles } from './template-files.js';
import { en } from './wordings/en.js';
import { ja } from './wordings/ja.js';

/** A mail as it waits in the outbox. */
export interface Draft {
  kind: MailKind;
  to: string;
  locale: string;
  values: object;
  expiresIn: number;
}

export interface RenderedMail {
  to: string;
  subject: string;
  text: string;
  html: string;
}

const WORDINGS: Partial<Record<string, Wordings>> = { en, ja };
const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

function inWords(seconds: number, language: string): string {
  const [unit, size] = UNITS.find(([, each]) => seconds % each === 0) ?? ['second', 1];
  return new Intl.NumberFormat(language, { style: 'unit', unit, unitDisplay: 'long' }).format(
    seconds / size,
  );
}

/** Mustache's own also escapes `/` and `=`, which hides links from simple mail readers and filters. */
const escapeHtml = (value: unknown) =>
  String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

@Injectable()
export class MailTemplates {
  private readonly files: Map<string, string>;

  constructor(private readonly config: MonbanConfig) {
    const { templatesDir } = config.mail;
    this.files = templatesDir ? readTemplateFiles(templatesDir) : new Map<string, string>();
  }

  render({ kind, to, locale, values, expiresIn }: Draft): RenderedMail {
    const [wanted = 'en'] = locale.split('-');
    const language = WORDINGS[wanted] || this.files.has(`${kind}.${wanted}.txt`) ? wanted : 'en';
    const stock = layOut((WORDINGS[language] ?? en)[kind]);
    const { name: brand, color } = this.config.brand;
    const view = { ...values, brand, color, language, validFor: inWords(expiresIn, language) };

    const fill = (part: keyof Parts, escape: (value: unknown) => string) =>
      Mustache.render(
        this.files.get(`${kind}.${language}.${part}`) ?? stock[part],
        view,
        {},
        { escape },
      );
    const subject = fill('subject', String).replace(/\s+/g, ' ').trim();
    return { to, subject, text: fill('txt', String), html: fill('html', escapeHtml) };
  }
}
