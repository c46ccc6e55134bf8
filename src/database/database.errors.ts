import pg from 'pg';

/** The database could not be reached or did not answer in time. Trying again may succeed. */
export class DatabaseUnavailableError extends Error {
  override readonly name = 'DatabaseUnavailableError';

  constructor(cause: unknown) {
    super('The database is unavailable', { cause });
  }
}

/**
 * SQLSTATEs that say nothing against the statement: connection failure (08), read-only standby
 * (25006), deadlock (40), lack of resources (53), lock timeout (55P03), shutdown or statement
 * timeout (57), and system error (58).
 */
const TRANSIENT_STATE = /^(08|25006|40|53|55P03|57|58)/;

/** Whatever the driver throws without an answer from the server is a lost connection or a timeout. */
export function classify(error: unknown): unknown {
  const isRefusal = error instanceof pg.DatabaseError && !TRANSIENT_STATE.test(error.code ?? '');
  return isRefusal ? error : new DatabaseUnavailableError(error);
}

/** The name of the unique index or foreign key that a statement broke, if that is why it failed. */
export const violatedConstraint = (error: unknown): string | undefined =>
  error instanceof pg.DatabaseError ? error.constraint : undefined;
