import { randomBytes } from 'node:crypto';
import type { MonbanConfig } from '../config/index.js';
import { matching } from '../http/index.js';

export const isSlug = (value: unknown): boolean =>
  matching(/^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/)(value);

/** Leaves room for a suffix within the 63 characters of a DNS label. */
const STEM_LENGTH = 48;

/** Slugs to try for a name: `acme-inc` first, then `acme-inc-3f9c21ab` and the like. */
export function* slugsFor(name: string, { federation }: MonbanConfig): Generator<string, never> {
  const stem = name
    .normalize('NFKD')
    .replace(/\p{M}|['’]/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, STEM_LENGTH)
    .replace(/^-|-$/g, '');
  // Providers' users join these slugs, so whoever signed up under such a name would receive them.
  const reserved = federation.providers.flatMap(({ tenant, tenants }) => [tenant, ...tenants]);
  if (stem && !reserved.includes(stem)) yield stem;
  for (;;) yield `${stem || 'tenant'}-${randomBytes(4).toString('hex')}`;
}
