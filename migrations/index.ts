import { Accounts1797724800000 } from './1797724800000-accounts.js';

/** Every migration, oldest first. A released one is never edited. */
export const MIGRATIONS = [Accounts1797724800000];
