import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { jest } from '@jest/globals';
import {
  createLocalJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  jwtVerify,
  SignJWT,
  UnsecuredJWT,
} from 'jose';
import { outcome, succeeded, useMonban, useServers } from '../support/index.js';

const ISSUER = 'http://localhost:3000';
const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });

afterEach(() => jest.restoreAllMocks());

describe('tokens', () => {
  const monban = useMonban({
    'auth.jwt.keyFile': privateKey.export({ type: 'pkcs8', format: 'pem' }),
  });
  const start = useServers();
  const withBearer = (token, path = '/users/me') =>
    monban.client({ authorization: `Bearer ${token}` }).get(path);
  const skip = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + seconds * 1000);

  /** The user's token, altered and signed again. */
  const resign = ({ accessToken }, claims = {}, header = {}, key = privateKey) =>
    new SignJWT({ ...decodeJwt(accessToken), ...claims })
      .setProtectedHeader({ ...decodeProtectedHeader(accessToken), ...header })
      .sign(key);

  it('gives the access token its claims, verifiable with the published keys', async () => {
    const user = await monban.signUp();
    const keys = createLocalJWKSet((await user.get('/.well-known/jwks.json')).body);
    const { payload, protectedHeader } = await jwtVerify(user.accessToken, keys);

    expect(protectedHeader).toEqual({ alg: 'ES256', typ: 'at+jwt', kid: expect.any(String) });
    expect(payload).toEqual({
      iss: ISSUER,
      sub: user.userId,
      aud: ISSUER,
      iat: expect.any(Number),
      exp: payload.iat + 900,
      jti: expect.any(String),
      scope: 'account admin api',
      client_id: 'monban',
      azp: 'monban',
      auth_time: Math.floor(Date.parse(user.auth.session.createdAt) / 1000),
      amr: ['pwd'],
      session_id: user.sessionId,
      refresh_counter: 0,
      roles: ['ROLE_TENANT_ADMIN'],
      tenantId: user.tenantId,
      systemUserId: user.auth.user.systemUserId,
      token_use: 'access',
    });
  });

  it('gives the refresh token its claims, with the address and browser as keyed hashes', async () => {
    const user = await monban.signUp({}, { 'user-agent': 'Browser/1' });
    const claims = decodeJwt(user.refreshToken);

    expect(decodeProtectedHeader(user.refreshToken)).toMatchObject({ alg: 'HS256', typ: 'rt+jwt' });
    expect(claims).toEqual({
      iss: ISSUER,
      sub: user.userId,
      aud: ISSUER,
      iat: expect.any(Number),
      exp: claims.iat + 14 * 86_400,
      jti: expect.any(String),
      client_id: 'monban',
      scope: 'account admin api',
      session_id: user.sessionId,
      previous_jti: null,
      refresh_counter: 0,
      auth_time: decodeJwt(user.accessToken).auth_time,
      amr: ['pwd'],
      tenant: user.tenantId,
      ip: expect.stringMatching(/^[\w-]{43}$/),
      ua: expect.stringMatching(/^[\w-]{43}$/),
    });
  });

  it('adds the optional claim groups and the configured audience', async () => {
    const server = await start({
      'auth.jwt.claims': ['plan', 'client'],
      'auth.jwt.audience': 'https://api.example.com',
      'plans.free.limits.maxUsers': 3,
      'plans.free.features': { export: true },
    });
    const user = await server.signUp({ tenantName: 'Acme' }, { 'user-agent': 'Browser/1' });

    expect(decodeJwt(user.accessToken)).toMatchObject({
      aud: 'https://api.example.com',
      ip: '127.0.0.1',
      ua: 'Browser/1',
      tenant_id: user.tenantId,
      tenant_name: 'Acme',
      organization_name: 'Acme',
      user_role: 'admin',
      department: null,
      plan: 'free',
      api_rate_limit: 600,
      max_storage_gb: 1,
      max_users: 3,
      features: { export: true, advanced_ai: false },
      created_at: user.auth.user.createdAt,
      last_login: user.auth.user.lastLoginAt,
    });
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('answers token_expired past exp, even for a remembered signature, and a refresh mends it', async () => {
    const user = await monban.signUp();
    await succeeded(user.get('/users/me'));
    skip(901);

    const { body, headers } = await user.get('/users/me');
    expect([body.code, headers['www-authenticate']]).toEqual([
      'token_expired',
      'Bearer error="invalid_token"',
    ]);
    await succeeded(user.post('/auth/refresh'));
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('answers token_expired past auth.jwt.maxAge, whatever exp says', async () => {
    const user = await monban.signUp();
    const token = await resign(user, { exp: decodeJwt(user.accessToken).iat + 86_400 });

    skip(3500);
    expect(await outcome(withBearer(token))).toBe('200');
    skip(101);
    expect(await outcome(withBearer(token))).toBe('401 token_expired');
  });

  it('takes roles from the database, never from the token', async () => {
    const token = await resign(await monban.signUp(), { roles: ['ROLE_SYSTEM_ADMIN'] });
    expect(await outcome(withBearer(token, '/probe/system-admin'))).toBe('403 forbidden');
  });

  const publicPem = Buffer.from(
    createPublicKey(privateKey).export({ type: 'spki', format: 'pem' }),
  );
  const otherKey = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;

  it.each([
    ['a refresh token', (user) => user.refreshToken],
    ['an unsigned token', (user) => new UnsecuredJWT(decodeJwt(user.accessToken)).encode()],
    ['a stripped signature', (user) => user.accessToken.replace(/[^.]+$/, '')],
    ['a short signature', (user) => user.accessToken.slice(0, -10)],
    ['another key under the same kid', (user) => resign(user, {}, {}, otherKey)],
    ['the public key as an HMAC secret', (user) => resign(user, {}, { alg: 'HS256' }, publicPem)],
    ['an unknown kid', (user) => resign(user, {}, { kid: 'unknown' })],
    ['another typ', (user) => resign(user, {}, { typ: 'JWT' })],
    ['an ID token', (user) => resign(user, { token_use: 'id' })],
    ['another issuer', (user) => resign(user, { iss: 'https://other.example' })],
    ['another audience', (user) => resign(user, { aud: 'https://other.example' })],
    ['another subject', (user) => resign(user, { sub: user.tenantId })],
    ['no expiry', (user) => resign(user, { exp: undefined })],
    ['a malformed session', (user) => resign(user, { session_id: "' OR true" })],
    ['nonsense', () => 'a.b.c'],
  ])('answers token_invalid to %s', async (_, forge) => {
    expect(await outcome(withBearer(await forge(await monban.signUp())))).toBe('401 token_invalid');
  });

  it('logs out the cookie’s session only when the bearer token’s has ended', async () => {
    const browser = await monban.signUp();
    const { accessToken } = await monban.signIn(browser.email);
    const logOut = () =>
      succeeded(browser.post('/auth/logout', {}, { authorization: `Bearer ${accessToken}` }));

    await logOut();
    expect(await outcome(withBearer(accessToken))).toBe('401 session_revoked');
    expect(await outcome(browser.post('/auth/refresh'))).toBe('200');
    await logOut();
    expect(await outcome(browser.get('/users/me'))).toBe('401 session_revoked');
  });

  it('accepts no cookie in place of the bearer token', async () => {
    const user = await monban.signUp();
    expect(await outcome(user.get('/auth/me', { authorization: undefined }))).toBe(
      '401 unauthenticated',
    );
  });

  it('lets an access token buy neither a refresh token nor more time by switching tenant', async () => {
    const user = await monban.signUp();
    const { exp } = decodeJwt(user.accessToken);
    skip(600);
    const { body, headers } = await user.post('/auth/switch-tenant', { tenantId: user.tenantId });

    expect(decodeJwt(body.tokens.accessToken).exp).toBe(exp);
    expect(body.tokens.refreshToken).toBeUndefined();
    expect(headers['set-cookie'].join()).not.toContain('monban_refresh');
  });

  it.each([
    [
      'an expired bearer token',
      (user) => [undefined, { authorization: `Bearer ${user.accessToken}` }],
    ],
    ['the refresh token in the body', ({ refreshToken }) => [{ refreshToken }]],
  ])('logs out by %s', async (_, credential) => {
    const user = await monban.signUp();
    skip(901);
    await succeeded(monban.client().post('/auth/logout', ...credential(user)));

    expect(await outcome(user.post('/auth/refresh'))).toBe('401 session_revoked');
  });
});
