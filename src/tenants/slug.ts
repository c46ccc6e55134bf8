import { randomBytes } from 'node:crypto';

/** Leaves room for a suffix within the 63 characters of a DNS label. */
const STEM_LENGTH = 48;

/** Slugs to try for a name: `acme-inc` first, then `acme-inc-3f9c21ab` and the like. */
export function* slugsFor(name: string): Generator<string, never> {
  const stem = name
    .normalize('NFKD')
    .replace(/\p{M}|['’]/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, STEM_LENGTH)
    .replace(/^-|-$/g, '');
  if (stem) yield stem;
  for (;;) yield `${stem || 'tenant'}-${randomBytes(4).toString('hex')}`;
}
