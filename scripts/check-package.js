// Installs Monban outside the checkout, in each way that a team would, and signs in there.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { run, withServer } from './package-check/processes.js';

const CHECKOUT = join(import.meta.dirname, '..');
const scratch = fs.mkdtempSync(join(tmpdir(), 'monban-package-'));
// Under root, PostgreSQL runs as another user, who must be able to reach its data.
fs.chmodSync(scratch, 0o755);
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** What a clone of `folder` would hold if everything were committed. */
async function copySources(folder, to) {
  const listed = await run(folder, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of listed.split('\0')) {
    if (file && fs.existsSync(join(folder, file))) fs.cpSync(join(folder, file), join(to, file));
  }
  return to;
}

const SOURCES = {
  async 'npm pack'() {
    const archive = await run(CHECKOUT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
    return join(scratch, archive.trim());
  },

  async 'a git URL'() {
    const repository = await copySources(CHECKOUT, join(scratch, 'repository'));
    const author = ['-c', 'user.name=check', '-c', 'user.email=check@example.com'];
    await run(repository, 'git', 'init');
    await run(repository, 'git', 'add', '.');
    await run(repository, 'git', ...author, 'commit', '--no-gpg-sign', '-m', 'Snapshot');
    return `git+${pathToFileURL(repository)}`;
  },
};

/** Signs in as the admin that a first start prints. Resolves to a function that calls as them. */
async function signIn(url, output) {
  const [, email, password] = /Admin email: +(\S+)\n +Admin password: (.+)\n/.exec(output);
  const headers = { 'content-type': 'application/json' };
  const call = async (path, body) => {
    const method = body ? 'POST' : 'GET';
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    assert.ok(response.ok, `${method} ${path} was answered with ${response.status}`);
    return response;
  };
  const login = await call('/auth/login', { email, password });
  const { tokens, csrfToken } = await login.json();
  const cookies = login.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
  if (tokens) headers.authorization = `Bearer ${tokens.accessToken}`;
  else Object.assign(headers, { cookie: cookies.join('; '), 'x-csrf-token': csrfToken });
  assert.equal((await (await call('/users/me')).json()).email, email);
  return call;
}

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`Monban, installed from ${name}`, () => {
    const project = fs.mkdtempSync(join(scratch, 'notes-'));
    fs.chmodSync(project, 0o755);
    const npm = (...args) => run(project, 'npm', ...args);
    const install = (spec) => npm('install', '--prefer-offline', '--no-audit', '--no-fund', spec);
    const settingsFor = (method) => ({
      AUTH_METHOD: method,
      DATA_DIR: fs.mkdtempSync(join(project, 'data-')),
    });

    before(async () => {
      await copySources(join(CHECKOUT, 'examples/notes'), project);
      await npm('pkg', 'delete', 'dependencies.monban');
      await install(await source());
      // Without `skipLibCheck`, so the published types must stand without Monban's own tools.
      await npm('run', 'build');
    });
    after(() => fs.rmSync(project, { recursive: true }));

    for (const method of ['jwt', 'session']) {
      it(`signs in through monban serve (${method})`, () =>
        withServer(
          project,
          [join(project, 'node_modules/.bin/monban'), 'serve'],
          settingsFor(method),
          async (url, output) => (await signIn(url, output))('/docs/swagger-ui.css'),
        ));

      it(`signs in through the example app (${method})`, () =>
        withServer(
          project,
          ['node', 'dist/src/main.js'],
          settingsFor(method),
          async (...started) => {
            const call = await signIn(...started);
            const note = await (await call('/apps/notes/api/notes', { text: 'Buy tea' })).json();
            assert.deepEqual(await (await call('/apps/notes/api/notes')).json(), [note]);
          },
        ));
    }

    it("passes the example's tests", async () => {
      assert.match(await npm('test', '--ignore-scripts'), /pass [1-9]/);
    });

    it('offers monban/verify, which loads neither Nest nor a database driver', async () => {
      const script = `
        import { createRequire } from 'node:module';
        import { createVerifier } from 'monban/verify';
        console.log(createVerifier.name, Object.keys(createRequire(import.meta.url).cache));`;
      const printed = await run(project, 'node', '--input-type=module', '-e', script);
      assert.equal(printed.trim(), 'createVerifier []');
    });

    it('compiles and runs in a CommonJS host on Express', async () => {
      await install('@nestjs/platform-express@11');
      const host = join(project, 'commonjs-host');
      await copySources(join(import.meta.dirname, 'package-check/commonjs-host'), host);
      for (const module of ['CommonJS', 'NodeNext']) {
        await run(host, join(project, 'node_modules/.bin/tsc'), '--module', module);
      }
      assert.match(fs.readFileSync(join(host, 'dist/host.js'), 'utf8'), /require\("monban"\)/);
      await run(host, 'node', 'dist/host.js');
    });
  });
}
