import { spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Holds everything that the drill writes. Under root, PostgreSQL and PgBouncer must pass through. */
export const workspace = mkdtempSync(join(tmpdir(), 'monban-drill-'));
chmodSync(workspace, 0o711);

export const dataDir = join(workspace, 'data');

const children = new Set();

/** Starts a program that will not outlive the drill. `ended` resolves to its exit code. */
export function launch(command, args, options) {
  const child = spawn(command, args, { cwd: workspace, stdio: 'pipe', ...options });
  children.add(child);
  child.output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      child.output = (child.output + text).slice(-20_000);
    });
  }
  child.ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  child.on('exit', () => children.delete(child));
  return child;
}

function removeFiles() {
  // The embedded PostgreSQL moves out of a folder that its user cannot reach, and leaves a link.
  const link = join(dataDir, 'postgres');
  for (const path of existsSync(link) ? [realpathSync(link), workspace] : [workspace]) {
    rmSync(path, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** The only way out, whether the drill passed, failed or was interrupted. */
export function leave(exitCode) {
  for (const child of children) child.kill('SIGKILL');
  // Added last, so that it runs after the listener that stops PostgreSQL.
  process.on('exit', removeFiles);
  process.exit(exitCode);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => leave(130));
process.on('uncaughtException', (error) => {
  console.error(error);
  leave(1);
});
