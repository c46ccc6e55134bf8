import type { MonbanConfig } from '../config/index.js';

type Brand = MonbanConfig['brand'];

const plainIcon = (color: string) =>
  `data:image/svg+xml,${encodeURIComponent(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="9" fill="${color}"/></svg>`,
  )}`;

export const iconOf = ({ logo, color }: Brand) => logo ?? plainIcon(color);

/** The `img-src` of a page that shows the logo. */
export function imageSources({ logo }: Brand): string {
  const logoOrigin = logo && /^https:/i.test(logo) ? ` ${new URL(logo).origin}` : '';
  return `'self' data:${logoOrigin}`;
}
