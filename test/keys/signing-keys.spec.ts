import { generateKeyPairSync } from 'node:crypto';
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import { METHODS, outcome, SECRET, succeeded, useServers } from '../support/index.js';

const newJwk = (kid) => ({
  ...generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' }),
  kid,
});
const keyFile = (...keys) => ({ 'auth.jwt.keyFile': JSON.stringify({ keys }) });
const kidOf = ({ accessToken }) => decodeProtectedHeader(accessToken).kid;
const jwksOf = (server) => succeeded(server.client().get('/.well-known/jwks.json'));

describe('signing keys', () => {
  const start = useServers();

  it.each(['ES384', 'ES512', 'RS256', 'PS384'])(
    'signs with %s and publishes only the public half',
    async (alg) => {
      const server = await start({ 'auth.jwt.algorithm': alg });
      const user = await server.signUp();
      const jwks = await jwksOf(server);

      expect((await jwtVerify(user.accessToken, createLocalJWKSet(jwks))).protectedHeader.alg).toBe(
        alg,
      );
      expect(await outcome(user.get('/users/me'))).toBe('200');
      expect(jwks.keys.filter((key) => 'd' in key)).toEqual([]);
    },
  );

  it('never publishes a shared key', async () => {
    const server = await start({ 'auth.jwt.algorithm': 'HS256' });

    expect(await outcome((await server.signUp()).get('/users/me'))).toBe('200');
    expect((await jwksOf(server)).keys).toMatchObject(Array(2).fill({ kty: 'RSA', alg: 'RS256' }));
  });

  it('has an RSA key in session mode too', async () => {
    const { keys } = await jwksOf(await start({ 'auth.method': 'session' }));
    expect(keys.map(({ alg }) => alg)).toContain('RS256');
  });

  it('goes on verifying with the earlier key after the algorithm changes, until maxAge', async () => {
    const server = await start();
    const user = await server.signUp();
    const earlier = kidOf(user);
    await server.restart({ 'auth.jwt.algorithm': 'PS256' });

    expect(kidOf(await server.signUp())).not.toBe(earlier);
    expect(await outcome(user.get('/users/me'))).toBe('200');

    await server.db.query(
      `UPDATE monban.signing_keys SET expires_at = expires_at - interval '1 hour'`,
    );
    expect(await outcome(user.get('/users/me'))).toBe('401 token_expired');
    expect((await jwksOf(server)).keys.map(({ kid }) => kid)).not.toContain(earlier);
    await succeeded(user.post('/auth/refresh'));
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('signs with the first key of a key file, verifies with all, and stores no private half', async () => {
    const [first, second] = [newJwk('first'), newJwk('second')];
    const server = await start(keyFile(first));
    const user = await server.signUp();
    await server.restart(keyFile(second, first));

    expect([kidOf(user), kidOf(await server.signUp())]).toEqual(['first', 'second']);
    expect(await outcome(user.get('/users/me'))).toBe('200');
    expect(
      await server.db.query(`SELECT sealed_secret FROM monban.signing_keys WHERE source = 'file'`),
    ).toEqual([{ sealed_secret: null }, { sealed_secret: null }]);
  });

  it('accepts the tokens of an instance that started later with another key', async () => {
    const old = await start();
    const before = await old.signUp();
    const fresh = await start(keyFile(newJwk('fresh')), old.db);
    const after = await fresh.signUp();

    expect(await outcome(after.copy(old.url).get('/users/me'))).toBe('200');
    expect(await outcome(before.copy(fresh.url).get('/users/me'))).toBe('200');
    expect(await outcome((await old.signUp()).copy(fresh.url).get('/users/me'))).toBe('200');
  });

  describe.each(METHODS)('auth.secret (%s)', (method) => {
    const NEW_SECRET = { 'auth.secret': 'another secret, also of ample length' };

    it('changes without signing anyone out, through auth.previousSecrets', async () => {
      const server = await start({ 'auth.method': method });
      const user = await server.signUp();
      const retrying = user.copy();
      await succeeded(user.post('/auth/refresh'));

      await server.restart({ ...NEW_SECRET, 'auth.previousSecrets': [SECRET] });
      expect(await outcome(user.patch('/users/me', {}))).toBe('200');
      expect(await outcome(retrying.post('/auth/refresh'))).toBe('200');
      expect(await outcome(user.post('/auth/refresh'))).toBe('200');

      await server.restart({ 'auth.previousSecrets': [] });
      expect(await outcome(user.patch('/users/me', {}))).toBe('200');
      expect(await outcome(user.post('/auth/refresh'))).toBe('200');
    });

    it('stops the start when it does not open the stored keys', async () => {
      const server = await start({ 'auth.method': method });
      await expect(server.restart(NEW_SECRET)).rejects.toThrow(
        /auth\.secret .*auth\.previousSecrets/,
      );
    });
  });
});
