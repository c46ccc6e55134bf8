import Mustache from 'mustache';
import type { MonbanConfig } from '../config/index.js';
import { iconOf, imageSources } from './brand-images.js';
import type { Entry } from './bundle.js';
import type { PageSettings } from './page-settings.js';

/** The settings are an attribute's value, so no part of them is ever read as script. */
const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <meta name="robots" content="noindex">
    <title>{{name}}</title>
    <link rel="icon" href="{{icon}}">
    {{#styles}}<link rel="stylesheet" href="{{root}}/{{.}}">{{/styles}}
    <script type="module" src="{{root}}/{{script}}"></script>
  </head>
  <body>
    <div id="root" data-settings="{{settings}}"></div>
    <noscript>This page needs JavaScript. <span lang="ja">このページには JavaScript が必要です。</span></noscript>
  </body>
</html>
`;

/** The one document behind every address under `/ui`. */
export function renderPage(
  { basePath, brand, auth, cors, federation }: MonbanConfig,
  entry: Entry,
): string {
  const settings: PageSettings = {
    basePath,
    brand,
    signup: auth.signup,
    providers: federation.providers.map(({ name, label }) => ({ name, label })),
    codeDigits: auth.otp.digits,
    resendAfter: auth.otp.resendAfter,
    returnOrigins: cors.origins,
  };
  return Mustache.render(PAGE, {
    ...entry,
    name: brand.name,
    icon: iconOf(brand),
    root: `${basePath}/ui`,
    settings: JSON.stringify(settings),
  });
}

/** Nothing inline, and nothing from another origin but the logo. */
export function policyFor({ brand }: MonbanConfig): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "connect-src 'self'",
    `img-src ${imageSources(brand)}`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}
