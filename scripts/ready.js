// Runs before `npm start`, `npm test` and packing, and installs and builds whatever is missing.
// After `npm run build` it only records what was built. It may run with nothing installed,
// so it imports Node's own modules alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { fileURLToPath } from 'node:url';

const SOURCES = [
  'src',
  'migrations',
  'web',
  'ormconfig.ts',
  'tsconfig.json',
  'package.json',
  'scripts/bundle-command.js',
];
const ENTRY_POINT = 'dist/src/cli/main.js';
const STAMP = 'dist/.sources';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const event = process.env.npm_lifecycle_event;

if (event === 'postbuild') {
  chmodSync(ENTRY_POINT, 0o755);
  writeFileSync(STAMP, fingerprint());
} else if (isEndOfInstall()) {
  // After `--omit=dev` there is no compiler, and whoever asked for that wants none installed.
  if (!isBuilt() && existsSync('node_modules/@nestjs/cli')) build();
} else {
  const mustBuild = !isBuilt();
  if (!isInstalled({ dev: mustBuild || event === 'pretest' })) install();
  if (mustBuild) build();
}

/** npm runs `prepare` after an install here, and also when another project installs this folder. */
function isEndOfInstall() {
  const { npm_command: command, npm_config_local_prefix: project = '.' } = process.env;
  const isHere = realpathSync(project) === realpathSync('.');
  return event === 'prepare' && isHere && command !== 'pack' && command !== 'publish';
}

/** Goes by the record npm writes at the end of any install, so the user's own counts too. */
function isInstalled({ dev }) {
  const wanted = packagesIn('package-lock.json');
  // A deployment may ship node_modules without the lock file.
  if (!wanted) return existsSync('node_modules');

  const present = packagesIn('node_modules/.package-lock.json') ?? {};
  return Object.entries(wanted).every(([path, entry]) => {
    if (path === '') return true;
    if (!present[path]) return entry.optional || (!dev && (entry.dev || entry.devOptional));
    return present[path].version === entry.version && existsSync(`${path}/package.json`);
  });
}

function packagesIn(lockFile) {
  try {
    return JSON.parse(readFileSync(lockFile, 'utf8')).packages;
  } catch {
    return undefined;
  }
}

function install() {
  console.error('Installing dependencies...');
  const command = existsSync('package-lock.json') ? 'ci' : 'install';
  // Every native dependency ships prebuilt, so no package needs to run code to install.
  npm(command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
}

function isBuilt() {
  if (!existsSync(ENTRY_POINT)) return false;
  // A deployment may ship dist without the sources.
  if (!existsSync('src')) return true;
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8') === fingerprint();
}

function build() {
  console.error('Building...');
  // Taken first, so a file saved during the build is built next time.
  const sources = fingerprint();
  // The compiler writes output even when it fails: only the stamp says that it succeeded.
  rmSync(STAMP, { force: true });
  npm('run', 'build');
  writeFileSync(STAMP, sources);
}

/** By content, because checkouts, copies and image layers do not keep modification times. */
function fingerprint() {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap(filesIn)) {
    hash.update(`${file}\0`).update(readFileSync(file)).update('\0');
  }
  return hash.digest('hex');
}

function filesIn(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules' && name !== 'dist')
    .sort()
    .flatMap((name) => filesIn(`${path}/${name}`));
}

function npm(...args) {
  const command = `npm ${args.join(' ')}`;
  // Through a shell, because npm is a batch file on Windows. All output goes to standard error,
  // because callers of `npm pack` read the archive's name from standard output.
  const { status } = spawnSync(command, { shell: true, stdio: ['inherit', 2, 2] });
  if (status === 0) return;
  console.error(`"${command}" failed. Correct what it reports above, then try again.`);
  process.exit(status ?? 1);
}
