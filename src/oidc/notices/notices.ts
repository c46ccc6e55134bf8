import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import Mustache from 'mustache';
import { MonbanConfig } from '../../config/index.js';
import { brandColors, iconOf, imageSources, readManifest } from '../../ui/index.js';
import type { Notice, RenderedNotice } from './notice.js';
import { PLAIN_STYLE, TEMPLATE } from './template.js';
import { languageFor, type Wording, WORDINGS } from './wordings.js';

function contentOf(notice: Notice, text: Wording, brand: string): object {
  switch (notice.kind) {
    case 'error':
      return { title: text.error, leads: [text.errorLead], problem: notice };
    case 'logout': {
      const asker = notice.clientName ? [text.askedBy(notice.clientName)] : [];
      return { title: text.logout(brand), leads: [...asker, text.logoutLead], form: notice };
    }
    case 'signed-out':
      return { title: text.signedOut, leads: [text.mayClose], onward: text.signIn };
    case 'still-signed-in':
      return { title: text.stillSignedIn, leads: [text.mayClose], onward: text.toAccount };
  }
}

function brandStyle(color: string): string {
  const variables = Object.entries(brandColors(color)).map(([name, value]) => `${name}:${value}`);
  return `:root{${variables.join(';')}}`;
}

/** Mustache's own also escapes `/` and `=`, which hides the form's address from simple clients. */
const escape = (value: unknown) =>
  String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Pages without script, which look like the sign-in pages and work without them. */
@Injectable()
export class Notices {
  private styles?: string[];

  constructor(private readonly config: MonbanConfig) {}

  async render(notice: Notice, acceptLanguage?: string): Promise<RenderedNotice> {
    const { brand, basePath, ui } = this.config;
    const language = languageFor(acceptLanguage);
    const text = WORDINGS[language];
    const pages = ui.enabled && `${basePath}/ui`;
    const style = pages ? brandStyle(brand.color) : PLAIN_STYLE;
    this.styles ??= pages ? (await readManifest()).styles : [];
    const view = {
      ...contentOf(notice, text, brand.name),
      ...{ language, text, pages, style, brand },
      stylesheets: this.styles.map((file) => `${pages}/${file}`),
      initial: [...brand.name][0],
      icon: iconOf(brand),
    };
    const html = Mustache.render(TEMPLATE, view, {}, { escape });
    return { html, policy: this.policyFor(notice, style) };
  }

  private policyFor(notice: Notice, style: string): string {
    // Browsers hold every redirect after a form to `form-action`, and the app's address may
    // redirect again, to anywhere.
    const leavesByForm = notice.kind === 'logout' && notice.returnTo;
    return [
      "default-src 'none'",
      `style-src 'self' 'sha256-${createHash('sha256').update(style).digest('base64')}'`,
      "font-src 'self'",
      `img-src ${imageSources(this.config.brand)}`,
      "base-uri 'none'",
      "frame-ancestors 'none'",
      ...(leavesByForm ? [] : ["form-action 'self'"]),
    ].join('; ');
  }
}
