import { statSync } from 'node:fs';
import { loadConfig } from '../../src/config/index.js';
import { Workspace } from '../support/process.js';
import { named, refusal, SAVED_AS } from './loading.js';

const original = { cwd: process.cwd(), env: process.env };
let folder;

beforeEach(() => {
  folder = new Workspace();
  process.chdir(folder.root);
  process.env = {};
});
afterEach(() => {
  process.chdir(original.cwd);
  process.env = original.env;
  return folder.dispose();
});

describe('where settings come from', () => {
  it('the environment beats .env, which beats monban.yaml', () => {
    folder.write('monban.yaml', 'port: 1\nbasePath: /yaml\nauth:\n  method: session\n');
    folder.write('.env', 'PORT=2\nBASE_PATH=/dotenv\n');
    process.env = { PORT: '3', BASE_PATH: '' };

    expect(loadConfig()).toMatchObject({
      port: 3,
      basePath: '/dotenv',
      auth: { method: 'session' },
    });
    expect(process.env).toEqual({ PORT: '3', BASE_PATH: '' });
  });

  it('MONBAN_CONFIG takes the place of monban.yaml', () => {
    folder.write('monban.yaml', 'port: 1\nbasePath: /yaml\n');
    process.env.MONBAN_CONFIG = folder.write('other.yaml', 'port: 2\n');

    expect(loadConfig()).toMatchObject({ port: 2, basePath: '' });
  });

  it('a missing MONBAN_CONFIG stops the start', () => {
    process.env.MONBAN_CONFIG = 'gone.yaml';
    expect(refusal(loadConfig).message).toMatch(/MONBAN_CONFIG \(gone.yaml\) .* no such file/);
  });

  it('a host app’s options take the place of the file, and the environment still wins', () => {
    folder.write('monban.yaml', 'basePath: /yaml\n');
    process.env.PORT = '3';

    expect(loadConfig({ options: { port: 1 } })).toMatchObject({ port: 3, basePath: '' });
  });

  it('auth.secret is generated once, into a private file in dataDir', () => {
    const { secret } = loadConfig().auth;

    expect(secret.length).toBeGreaterThanOrEqual(32);
    expect(loadConfig().auth.secret).toBe(secret);
    expect(statSync('.monban/secret').mode & 0o777).toBe(0o600);

    folder.write('.monban/secret', '');
    expect(named(refusal(loadConfig))).toEqual(['auth.secret']);
  });
});

describe.each([
  ['monban.yaml', 'port: 4000\nadmin:\n  password: "pässword #1" # comment\n'],
  ['.env', 'PORT=4000\nADMIN_PASSWORD="pässword #1" # comment\n'],
])('%s', (file, content) => {
  it.each(SAVED_AS)('is read when saved as %s', (_, save) => {
    folder.write(file, save(content));
    expect(loadConfig()).toMatchObject({ port: 4000, admin: { password: 'pässword #1' } });
  });

  it('is refused in a legacy code page, which would change a password', () => {
    folder.write(file, Buffer.from(content, 'latin1'));
    expect(refusal(loadConfig).message).toContain(`${file} is not UTF-8`);
  });
});

describe('a value', () => {
  it.each(['"4000"', "'4000'", ' 4000\r'])(
    'loses the quotes and space of %j in the environment',
    (port) => {
      process.env.PORT = port;
      expect(loadConfig().port).toBe(4000);
    },
  );

  it.each([
    ['.env', "export ADMIN_PASSWORD = 'a#b'", 'a#b'],
    ['.env', 'ADMIN_PASSWORD=ab # comment', 'ab'],
    ['.env', 'HOST_APP_COLOUR=#fff\nADMIN_PASSWORD=ab', 'ab'],
    ['monban.yaml', 'admin.password: "!ab"', '!ab'],
    ['monban.yaml', 'admin.email: &same ab\nadmin.password: *same', 'ab'],
  ])('is read from %s in %j', (file, content, password) => {
    folder.write(file, content);
    expect(loadConfig().admin.password).toBe(password);
  });

  it.each([
    ['.env', 'ADMIN_PASSWORD=hunter2#more', 'has a # in ADMIN_PASSWORD'],
    ['.env', 'ADMIN_PASSWORD=#hunter2', 'has a # in ADMIN_PASSWORD'],
    ['monban.yaml', 'admin:\n  password: !hunter2\n', 'line 2; put it in quotes'],
    ['monban.yaml', 'admin:\n  password: &hunter2\n', 'line 2; put it in quotes'],
    ['monban.yaml', 'admin:\n  password: *hunter2\n', 'line 2; put it in quotes'],
    ['monban.yaml', 'admin:\n  password: @hunter2\n', 'not valid YAML: bad scalar start on line 2'],
    ['monban.yaml', 'admin:\n\tpassword: hunter2\n', 'not valid YAML: tab as indent on line 2'],
    ['monban.yaml', 'admin: {password:hunter2}', 'admin.password needs a colon and a space'],
  ])('that %s would misread in %j is refused, and not repeated', (file, content, fix) => {
    folder.write(file, content);
    const { message } = refusal(loadConfig);

    expect(message).toContain(fix);
    expect(message).not.toContain('hunter2');
  });
});
