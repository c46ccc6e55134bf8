import Mustache from 'mustache';
import type { MonbanConfig } from '../config/index.js';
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

const plainIcon = (color: string) =>
  `data:image/svg+xml,${encodeURIComponent(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="9" fill="${color}"/></svg>`,
  )}`;

/** The one document behind every address under `/ui`. */
export function renderPage(
  { basePath, brand, auth, cors, federation }: MonbanConfig,
  entry: Entry,
): string {
  const settings: PageSettings = {
    basePath,
    brand,
    signup: auth.signup,
    providers: federation.providers.map(({ name, label = name }) => ({ name, label })),
    codeDigits: auth.otp.digits,
    resendAfter: auth.otp.resendAfter,
    returnOrigins: cors.origins,
  };
  return Mustache.render(PAGE, {
    ...entry,
    name: brand.name,
    icon: brand.logo ?? plainIcon(brand.color),
    root: `${basePath}/ui`,
    settings: JSON.stringify(settings),
  });
}

/** Nothing inline, and nothing from another origin but the logo. */
export function policyFor({ brand: { logo } }: MonbanConfig): string {
  const logoOrigin = logo && /^https:/i.test(logo) ? ` ${new URL(logo).origin}` : '';
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "connect-src 'self'",
    `img-src 'self' data:${logoOrigin}`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}
