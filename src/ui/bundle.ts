import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

export interface Entry {
  script: string;
  styles: string[];
}

export interface Asset {
  type: string;
  plain: Buffer;
  gzipped: Buffer;
}

export interface Bundle {
  entry: Entry;
  /** By file name. A request only ever picks from these, so no path of its making reaches the disk. */
  assets: Map<string, Asset>;
}

type Manifest = Record<'main.tsx', { file: string; css: string[] }>;

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.woff2': 'font/woff2',
  '.css': 'text/css; charset=utf-8',
};

async function readAsset(path: string): Promise<Asset> {
  const plain = await readFile(path);
  const gzipped = await promisify(gzip)(plain, { level: 9 });
  return { type: TYPES[extname(path)] ?? 'application/octet-stream', plain, gzipped };
}

function built(...path: string[]): string {
  const home = dirname(createRequire(import.meta.url).resolve('monban/package.json'));
  return join(home, 'dist', 'web', ...path);
}

/** The files that a page starts from, relative to `/ui`. */
export async function readManifest(): Promise<Entry> {
  const manifest = JSON.parse(await readFile(built('manifest.json'), 'utf8')) as Manifest;
  const { file: script, css: styles } = manifest['main.tsx'];
  return { script, styles };
}

/** Reads what Vite built from `web/`. */
export async function readBundle(): Promise<Bundle> {
  const entry = await readManifest();
  const assets = new Map<string, Asset>();
  for (const name of await readdir(built('assets'))) {
    assets.set(name, await readAsset(built('assets', name)));
  }
  return { entry, assets };
}
