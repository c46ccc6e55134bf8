// Joins the compiled modules of the `monban` command into a few files, since finding and reading
// hundreds is much of a server's start. Packages stay outside, so their updates still reach it.
import { build } from 'rolldown';

const FOLDER = 'dist/src/cli';

/** To import CommonJS, Node first scans it, and all that it passes on, for names. `require` does not. */
const LARGE_COMMONJS = /^(@nestjs\/|class-validator$|class-transformer$)/;

const keepPackagesOutside = {
  name: 'keep-packages-outside',
  resolveId(id, _importer, { kind }) {
    if (id.startsWith('.')) return null;
    const isScanned = kind === 'import-statement' && LARGE_COMMONJS.test(id);
    return isScanned ? `\0require:${id}.cjs` : { id, external: true };
  },
  load(id) {
    const [, name] = /^\0require:(.+)\.cjs$/.exec(id) ?? [];
    return name ? `module.exports = require('${name}');` : null;
  },
};

await build({
  input: `./${FOLDER}/main.js`,
  platform: 'node',
  plugins: [keepPackagesOutside],
  // Migrations and the API's schemas are known by their classes' names.
  output: { dir: FOLDER, chunkFileNames: 'chunks/[name]-[hash].js', keepNames: true },
});
