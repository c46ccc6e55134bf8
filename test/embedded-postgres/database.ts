import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';

/** The first column of the first row. */
export async function ask(url: string, sql: string): Promise<unknown> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query({ text: sql, rowMode: 'array' })).rows[0]?.[0];
  } finally {
    await client.end();
  }
}

export const leaveNote = (url: string) => ask(url, `CREATE TABLE note AS SELECT 'kept' AS text`);
export const readNote = (url: string) => ask(url, 'SELECT text FROM note');

export const lockFile = (dataDir: string) => join(dataDir, 'postgres/data/postmaster.pid');
export const serverPid = (dataDir: string) => parseInt(readFileSync(lockFile(dataDir), 'utf8'));

export function stoppedCleanly(dataDir: string): boolean {
  const log = readFileSync(join(dataDir, 'postgres/server.log'), 'utf8');
  return !existsSync(lockFile(dataDir)) && log.includes('shutdown immediate');
}
