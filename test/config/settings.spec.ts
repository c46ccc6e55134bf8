import { resolve } from 'node:path';
import { load, named, PRODUCTION, refusal, SECRET } from './loading.js';

const at = (config, setting) => setting.split('.').reduce((group, key) => group[key], config);
const DAY = 86_400;

describe('defaults', () => {
  it.each([
    ['port', 3000],
    ['host', '127.0.0.1'],
    ['publicUrl', 'http://localhost:3000'],
    ['basePath', ''],
    ['database.url', undefined],
    ['admin', {}],
    ['auth.method', 'jwt'],
    ['auth.previousSecrets', []],
    ['audit.sealInterval', 5],
    ['auth.jwt.algorithm', 'ES256'],
    ['auth.jwt.keyFile', undefined],
    ['auth.jwt.accessTtl', 900],
    ['auth.jwt.maxAge', 3600],
    ['auth.jwt.audience', 'http://localhost:3000'],
    ['auth.jwt.claims', []],
    ['auth.refresh', { ttl: 14 * DAY, grace: 30, maxCount: undefined, inBody: 'auto' }],
    ['auth.session', { idleTtl: 14 * DAY, maxTtl: 90 * DAY }],
    ['auth.cookie.sameSite', 'lax'],
    ['auth.cookie.domain', undefined],
    ['auth.signup', 'open'],
    ['auth.guestMode', false],
    ['auth.password.cost', 12],
    ['smtp.url', undefined],
    ['trustProxy', 0],
    ['cors.origins', []],
    ['rateLimit.enabled', true],
  ])('%s is %j', (setting, value) => {
    expect(at(load(), setting)).toEqual(value);
  });

  it('dataDir is .monban in the working folder', () => {
    expect(load().dataDir).toBe(resolve('.monban'));
  });

  it('host is every interface in production', () => {
    expect(load({}, PRODUCTION).host).toBe('0.0.0.0');
  });

  it('the issuer and audience follow port and basePath', () => {
    const issuer = 'http://localhost:4000/identity';
    expect(load({ port: 4000, basePath: 'identity/' })).toMatchObject({
      issuer,
      auth: { jwt: { audience: issuer } },
    });
  });
});

describe('the environment names a setting by its path in upper snake case', () => {
  it.each([
    ['AUTH_JWT_ACCESS_TTL', '5m', 'auth.jwt.accessTtl', 300],
    ['AUTH_METHOD', 'Session', 'auth.method', 'session'],
    ['AUTH_JWT_CLAIMS', 'plan, client', 'auth.jwt.claims', ['plan', 'client']],
    ['RATE_LIMIT_ENABLED', 'false', 'rateLimit.enabled', false],
    ['CORS_ORIGINS', '["https://app.example.com/"]', 'cors.origins', ['https://app.example.com']],
    ['TRUST_PROXY', 'true', 'trustProxy', 1],
    ['TRUST_PROXY', 'loopback,10.0.0.0/8', 'trustProxy', ['loopback', '10.0.0.0/8']],
    ['PORT', '', 'port', 3000],
  ])('%s=%s', (name, text, setting, value) => {
    expect(at(load({}, { AUTH_SECRET: SECRET, [name]: text }), setting)).toEqual(value);
  });
});

describe('a duration', () => {
  const ttl = (accessTtl) => load({ auth: { jwt: { accessTtl } } }).auth.jwt.accessTtl;

  it.each([
    [90, 90],
    ['90', 90],
    ['30s', 30],
    ['15m', 900],
    ['12h', 43_200],
    ['14d', 14 * DAY],
  ])('%j is %i seconds', (given, seconds) => {
    expect(ttl(given)).toBe(seconds);
  });

  it.each([0, -5, 1.5, '500ms', '1h30m', 'soon', '9999d', true])('%j is refused', (given) => {
    expect(named(refusal(() => ttl(given)))).toEqual(['auth.jwt.accessTtl']);
  });

  it('may be 0 for auth.refresh.grace', () => {
    expect(load({ 'auth.refresh.grace': 0 }).auth.refresh.grace).toBe(0);
  });
});

describe('a refusal', () => {
  it('names every wrong value, unknown key and unsafe setting at once', () => {
    const options = {
      prot: 1,
      cors: 'all',
      auth: { guestMode: true, jwt: { claims: ['plan', 'x'], ttl: 1 } },
    };
    const env = { ...PRODUCTION, PORT: 'http', SMTP_URL: '', PUBLIC_URL: 'id.example.com' };

    expect(named(refusal(() => load(options, env)))).toEqual([
      'auth.guestMode',
      'auth.jwt.claims',
      'auth.jwt.ttl',
      'cors',
      'port',
      'prot',
      'publicUrl',
      'smtp.url',
    ]);
  });

  it.each([
    [{ 'auth.method': 'sesion', 'auth.jwt.enabled': false }, 'auth.method'],
    [{ 'admin.email': 5, 'admin.password': 'a good password' }, 'admin.email'],
  ])('draws no conclusion from a value that it could not read: %j', (options, setting) => {
    expect(named(refusal(() => load(options, PRODUCTION)))).toEqual([setting]);
  });

  it.each([
    [{ port: 70_000 }, 'port (PORT) must be a whole number from 0 to 65535'],
    [{ auth: { jwt: { access_ttl: 5 } } }, 'is not a setting; write auth.jwt.accessTtl'],
    [{ publicUrl: 'https://example.com/id' }, 'a path goes in basePath'],
    [{ 'cors.origins': ['*'] }, 'must be an origin such as https://app.example.com'],
    [{ 'database.url': 'postgres://me:pass#word@127.0.0.1/db' }, 'percent-encoded'],
    [['port'], 'The configuration must be a group of settings'],
  ])('says how to mend %j', (options, fix) => {
    expect(refusal(() => load(options)).message).toContain(fix);
  });

  it('never repeats a value', () => {
    const error = refusal(() =>
      load(
        {
          auth: { secret: 'hunter2', previousSecrets: ['hunter2'], secrte: 'hunter2' },
          admin: { password: ['hunter2'], 'password:hunter2': null },
          database: { url: 'mysql://me:hunter2@127.0.0.1/db' },
          smtp: 'smtp://me:hunter2@127.0.0.1',
        },
        {},
      ),
    );

    expect(error.problems).toHaveLength(7);
    expect(error.stack + JSON.stringify(error)).not.toContain('hunter2');
  });
});

describe('settings that contradict each other', () => {
  it('jwt with auth.jwt.enabled=false stops the start, and never falls back to sessions', () => {
    expect(refusal(() => load({ 'auth.jwt.enabled': false })).message).toMatch(
      /auth\.jwt\.enabled .* set auth\.method to session/,
    );
    expect(load({ 'auth.jwt.enabled': false, 'auth.method': 'session' }).auth.method).toBe(
      'session',
    );
  });

  it('sameSite=none needs https or localhost', () => {
    const on = (publicUrl) => load({ 'auth.cookie.sameSite': 'none', publicUrl });

    expect(named(refusal(() => on('http://example.com')))).toEqual(['auth.cookie.sameSite']);
    expect(on('https://example.com').auth.cookie.sameSite).toBe('none');
    expect(on('http://localhost:3000').auth.cookie.sameSite).toBe('none');
  });
});

describe('production', () => {
  it('needs a secret, a database, a mail server and a public address', () => {
    expect(named(refusal(() => load({}, { NODE_ENV: 'production' })))).toEqual([
      'auth.secret',
      'database.url',
      'publicUrl',
      'smtp.url',
    ]);
  });

  it.each([
    ['PUBLIC_URL', 'http://id.example.com', 'publicUrl'],
    ['AUTH_JWT_ALGORITHM', 'HS256', 'auth.jwt.algorithm'],
    ['AUTH_PASSWORD_COST', '9', 'auth.password.cost'],
    ['AUTH_GUEST_MODE', 'true', 'auth.guestMode'],
    ['ADMIN_EMAIL', 'root@example.com', 'admin.password'],
    ['ADMIN_PASSWORD', 'with no address', 'admin.password'],
  ])('refuses %s=%s, which development allows', (name, value, setting) => {
    const env = { ...PRODUCTION, [name]: value };

    expect(named(refusal(() => load({}, env)))).toEqual([setting]);
    expect(load({}, { ...env, NODE_ENV: 'development' }).production).toBe(false);
  });
});
