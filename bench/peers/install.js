import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const BENCH = join(import.meta.dirname, '..');

function manifestOf(folder) {
  const file = join(BENCH, folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Installs the peers unless they are there already, and returns their names and versions. */
export function installPeers() {
  const peers = Object.entries(manifestOf('.').dependencies);
  if (peers.some(([name, version]) => manifestOf(`node_modules/${name}`).version !== version)) {
    console.error('Installing the peers...');
    execSync('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: BENCH,
      stdio: ['ignore', 2, 2],
    });
  }
  return peers.map((peer) => peer.join(' '));
}
