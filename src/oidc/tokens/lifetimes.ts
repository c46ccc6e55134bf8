import type { MonbanConfig } from '../../config/index.js';

/** Access and ID tokens alike, so that a retired key outlives all that it signed. */
export const accessSecondsOf = ({ auth: { jwt } }: MonbanConfig): number =>
  Math.ceil(Math.min(jwt.accessTtl, jwt.maxAge));
