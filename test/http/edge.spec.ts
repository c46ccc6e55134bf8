import { decodeJwt } from 'jose';
import {
  Client,
  METHODS,
  outcome,
  outcomeOf,
  succeeded,
  useMonban,
  useServers,
} from '../support/index.js';

const APP = 'https://app.example.com';
const JSON_TYPE = { 'content-type': 'application/json' };

describe.each(METHODS)('the HTTP edge (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, 'cors.origins': [`${APP}/`] });
  const start = useServers({ 'auth.method': method });

  it('answers errors as problem documents that carry the request id', async () => {
    const { body, headers } = await monban.client().get('/users/me');

    expect(headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(body).toEqual({
      type: 'about:blank',
      title: 'Unauthorized',
      status: 401,
      code: 'unauthenticated',
      detail: 'Sign in to continue.',
      requestId: headers['x-request-id'],
    });
  });

  it('keeps a proxy’s request id only if it is plain', async () => {
    const idFor = async (given) =>
      (await monban.client().get('/nowhere', { 'x-request-id': given })).body.requestId;

    expect(await idFor('edge-42')).toBe('edge-42');
    expect(await idFor('<script>')).toMatch(/^[0-9a-f-]{36}$/);
  });

  it.each([
    ['broken JSON', '{"password": "hunter2', '400 validation_failed'],
    ['null', 'null', '400 validation_failed'],
    ['an array', '[]', '400 validation_failed'],
    ['nothing', '', '400 validation_failed'],
    [
      'deep nesting',
      `{"email":${'['.repeat(30_000)}${']'.repeat(30_000)}}`,
      '400 validation_failed',
    ],
    [
      'a poisoned prototype',
      '{"__proto__":{"password":"x"},"email":"a@example.com"}',
      '400 validation_failed',
    ],
    ['a constructor', '{"email":{"constructor":1},"password":"x"}', '400 validation_failed'],
    ['more than 64 KB', JSON.stringify({ password: 'x'.repeat(65_536) }), '413 too_large'],
  ])('refuses %s as a body, without repeating it', async (_, body, expected) => {
    const response = await monban.client().post('/auth/login', body, JSON_TYPE);

    expect(outcomeOf(response)).toBe(expected);
    expect(response.text).not.toContain('hunter2');
  });

  it('refuses a large body that does not announce its length', async () => {
    const body = new Blob(['x'.repeat(70_000)]).stream();
    const response = await fetch(`${monban.url}/auth/login`, {
      method: 'POST',
      headers: JSON_TYPE,
      body,
      duplex: 'half',
    });

    expect(response.status).toBe(413);
  });

  it('takes an empty POST under any content type', async () => {
    const user = await monban.signUp();

    for (const type of ['application/json', 'application/x-www-form-urlencoded']) {
      expect(await outcome(user.post('/auth/refresh', '', { 'content-type': type }))).toBe('200');
    }
  });

  it.each(['/nowhere', '/%zz', `/users/me/sessions/${'a'.repeat(500)}`])(
    'answers 404 to path %#',
    async (path) => {
      expect(await outcome(monban.client().delete(path))).toBe('404 not_found');
    },
  );

  it('keeps answers out of caches and frames, and lets only public keys be cached', async () => {
    const user = await monban.signUp();

    for (const { headers } of [
      await user.post('/auth/refresh'),
      await user.get('/users/me'),
      await user.get('/nowhere'),
    ]) {
      expect(headers).toMatchObject({
        'cache-control': 'no-store',
        'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
        'referrer-policy': 'no-referrer',
        'x-content-type-options': 'nosniff',
        'x-frame-options': 'DENY',
      });
      expect(headers['strict-transport-security']).toBeUndefined();
    }
    expect((await user.get('/.well-known/jwks.json')).headers['cache-control']).toBe(
      'public, max-age=60',
    );
  });

  it('asks browsers to stay on https when publicUrl is https', async () => {
    const server = await start({ publicUrl: 'https://id.example.com' });
    expect((await server.client().get('/auth/health')).headers['strict-transport-security']).toBe(
      'max-age=31536000',
    );
  });

  it('lets a listed origin call with credentials and read errors, and no other', async () => {
    const preflight = (origin) =>
      monban.client().send('OPTIONS', '/users/me', undefined, {
        origin,
        'access-control-request-method': 'PATCH',
        'access-control-request-headers': 'x-csrf-token,x-tenant-id',
      });
    const allowed = {
      'access-control-allow-origin': APP,
      'access-control-allow-credentials': 'true',
      vary: 'Origin',
    };

    expect(await preflight(APP)).toMatchObject({
      status: 204,
      headers: {
        ...allowed,
        'access-control-allow-headers': 'x-csrf-token,x-tenant-id',
        'access-control-allow-methods': expect.stringContaining('PATCH'),
      },
    });
    expect((await monban.client().get('/users/me', { origin: APP })).headers).toMatchObject(
      allowed,
    );
    for (const origin of [`${APP}.evil.example`, 'http://app.example.com', 'null']) {
      expect((await preflight(origin)).headers['access-control-allow-origin']).toBeUndefined();
    }
  });

  it('serves everything under basePath, and takes the issuer from the settings, not the Host header', async () => {
    const server = await start({ basePath: '/identity/' });
    const user = await server.signUp({}, { host: 'evil.example' });
    await succeeded(user.post('/auth/refresh'));

    expect(await outcome(user.get('/users/me'))).toBe('200');
    expect(await outcome(new Client(new URL(server.url).origin).get('/auth/health'))).toBe(
      '404 not_found',
    );
    expect((await user.get('/docs')).text).toContain('src="/identity/docs/start.js"');
    expect(
      (await user.get('/openapi.json')).body.paths['/identity/users/me'].get.security,
    ).toHaveLength(1);
    expect(user.accessToken && decodeJwt(user.accessToken).iss).toBe(
      method === 'jwt' ? 'http://localhost:3000/identity' : undefined,
    );
  });
});
