/** A failure for which we know what the operator should do. */
export class StartError extends Error {
  constructor(
    problem: string,
    readonly fix: string,
  ) {
    super(problem);
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Gives every failure the same shape: what went wrong, the fix, and the way around. */
export function explain(error: unknown, dataDir: string): Error {
  return new Error(
    `The embedded PostgreSQL could not start: ${(error as Error).message}\n` +
      `${fixFor(error, dataDir)}, or set DATABASE_URL to use your own PostgreSQL.`,
    { cause: error },
  );
}

function fixFor(error: unknown, dataDir: string): string {
  if (error instanceof StartError) return error.fix;
  if (hasCode(error, 'EACCES', 'EPERM')) return `Run as the user who owns ${dataDir}`;
  return `Check that ${dataDir} is a writable folder on a disk with free space`;
}
