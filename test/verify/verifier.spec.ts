import http from 'node:http';
import { jest } from '@jest/globals';
import { decodeJwt, decodeProtectedHeader, generateKeyPair, SignJWT } from 'jose';
import * as oidc from 'openid-client';
import { createVerifier } from '../../src/verify/index.js';
import { openGate } from '../support/tcp-gate.js';
import {
  adminOf,
  API,
  END_SESSION,
  ENDED_SESSION,
  equip,
  FOR_API,
  inParallel,
  MACHINE,
  optionsFor,
  OUT_OF_TOUCH,
  register,
  registerApi,
  succeeded,
  until,
  useMonban,
  useServers,
  useVerifiers,
} from './support.js';

const monban = useMonban();
const start = useServers();
const follow = useVerifiers();
let user;
beforeAll(async () => (user = await (await equip(monban)).signUp()));
afterEach(() => jest.restoreAllMocks());

describe('a verifier', () => {
  it('works awaited or not, and makes no call for a request', async () => {
    const calls = jest.spyOn(http, 'request');
    const verifier = await createVerifier(optionsFor(monban));
    const verified = await inParallel(20, () => verifier.verify(user.accessToken));
    await verifier.close();

    expect(verified).toEqual(Array(20).fill(decodeJwt(user.accessToken)));
    expect(calls.mock.calls.map(([url]) => url.split('/').pop())).toEqual(['token', 'revocations']);
    await expect(verifier.verify(user.accessToken)).rejects.toMatchObject({ reason: 'closed' });
  });

  it("takes only this issuer's access tokens for its own audience", async () => {
    const { verdict } = follow(monban, { audience: API });
    const tokens = await monban.webApp.signIn(user, FOR_API);
    const token = tokens.access_token;
    const [header, claims] = [decodeProtectedHeader(token), decodeJwt(token)];
    const { privateKey } = await generateKeyPair('RS256');
    const signed = (more, key = privateKey) =>
      new SignJWT(claims).setProtectedHeader({ ...header, ...more }).sign(key);
    const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');

    for (const [reason, given] of [
      ...[undefined, 7, '', 'a.b.c', tokens.refresh_token].map((bad) => ['malformed', bad]),
      ['wrong_type', tokens.id_token],
      ['wrong_type', user.refreshToken],
      ['wrong_audience', user.accessToken],
      ['bad_signature', await signed({})],
      ['bad_signature', await signed({ alg: 'HS256' }, new Uint8Array(32))],
      ['bad_signature', `${encode({ ...header, alg: 'none' })}.${encode(claims)}.`],
      ['unknown_key', await signed({ kid: 'another' })],
    ]) {
      expect(await verdict(given)).toBe(`token_invalid ${reason}`);
    }
    expect(await verdict(token)).toBe('ok');
    expect(await follow(monban, { issuer: 'https://id.example.com' }).verdict(token)).toBe(
      'token_invalid wrong_issuer',
    );
  });

  it('takes a DPoP-bound token only with the key that was proven', async () => {
    const { verdict } = follow(monban);
    const DPoP = oidc.getDPoPHandle(monban.webApp.config, await oidc.randomDPoPKeyPair());
    const { access_token: token } = await monban.webApp.signIn(user, FOR_API, { DPoP });

    expect(await verdict(token)).toBe('token_invalid proof_required');
    expect(await verdict(token, { jkt: 'another' })).toBe('token_invalid proof_required');
    expect(await verdict(token, { jkt: await DPoP.calculateThumbprint() })).toBe('ok');
  });

  it('takes a key at once that was made on demand or by rotation, and still the retired one', async () => {
    const audience = 'https://other.example.com';
    const verifier = follow(monban, { audience });
    await verifier.ready();
    await registerApi(monban, audience, [], { signingAlg: 'ES384' });
    const machine = await register(monban, { ...MACHINE, audiences: [audience] });
    const { access_token: first } = await machine.credentials({ audience });
    expect(await verifier.verdict(first)).toBe('ok');

    await inParallel(2, async () => succeeded((await adminOf(monban)).post('/admin/keys/rotate')));
    const { access_token: second } = await machine.credentials({ audience });
    expect([await verifier.verdict(second), await verifier.verdict(first)]).toEqual(['ok', 'ok']);
  });

  it('refuses a token past its exp', async () => {
    const verifier = follow(monban);
    await verifier.ready();
    jest.spyOn(Date, 'now').mockReturnValue(decodeJwt(user.accessToken).exp * 1000);

    expect(await verifier.verdict(user.accessToken)).toBe('token_expired expired');
  });

  it.each([
    [{ issuer: undefined }, 'issuer'],
    [{ url: 'localhost:3000' }, 'url'],
    [{ audience: undefined }, 'audience'],
    [{ audience: [] }, 'audience'],
    [{ clientSecret: '' }, 'clientSecret'],
    [{ maxStaleness: NaN }, 'maxStaleness'],
  ])('is not made with %p', (bad, name) => {
    expect(() => createVerifier(optionsFor(monban, bad))).toThrow(new RegExp(`^${name} `));
  });
});

describe("a verifier's client", () => {
  it('may have any secret, and be registered to post it', async () => {
    const client_secret = 'a secret: 100% + more & so on, long enough';
    const metadata = { client_secret, token_endpoint_auth_method: 'client_secret_post' };
    const { id } = await register(monban, { ...MACHINE, ...metadata });

    const verifier = follow(monban, { clientId: id, clientSecret: client_secret });
    expect(await verifier.verdict(user.accessToken)).toBe('ok');
  });

  it('is reported if its secret is wrong, or it lacks the grant', async () => {
    const { id, secret } = monban.webApp;
    for (const wrong of [{ clientSecret: 'wrong' }, { clientId: id, clientSecret: secret }]) {
      const verifier = follow(monban, wrong);
      expect(await verifier.verdict(user.accessToken)).toBe('client_refused bad_client');
      expect(verifier.errors[0].cause.message).toMatch(/oauth\/token answered 40[01] \w+/);
    }
  });

  it('is cut off when it is deleted', async () => {
    const client = await register(monban, MACHINE);
    const options = { clientId: client.id, clientSecret: client.secret, maxStaleness: 2 };
    const verifier = follow(monban, options);
    await verifier.ready();
    await client.remove();

    expect(await verifier.refusal(user.accessToken)).toBe('client_refused bad_client');
  });
});

describe('out of touch', () => {
  it.each([
    ['Monban', 'cut'],
    ['Monban', 'stall'],
    ['the database', 'cut'],
  ])('with %s (%s), a verifier refuses everything and then catches up', async (what, fault) => {
    const server = await equip(await start());
    const gate = await openGate(what === 'Monban' ? server.url : server.db.url);
    if (what !== 'Monban') await server.restart({ 'database.url': gate.url });
    const verifier = follow(server, {
      maxStaleness: 1,
      ...(what === 'Monban' && { url: gate.url }),
    });
    const [stays, leaves] = [await server.signUp(), await server.signUp()];
    try {
      await until(async () => (await verifier.verdict(leaves.accessToken)) === 'ok');
      gate[fault]();
      await server.db.query(END_SESSION, leaves.sessionId);
      expect(await verifier.refusal(stays.accessToken)).toBe(OUT_OF_TOUCH);
      if (fault === 'stall') await until(() => /silent/.test(verifier.errors[0]?.message));

      gate.restore();
      expect(await verifier.after(OUT_OF_TOUCH, leaves.accessToken)).toBe(ENDED_SESSION);
      expect(await verifier.after(OUT_OF_TOUCH, stays.accessToken)).toBe('ok');
    } finally {
      await verifier.close();
      await server.app.close();
      server.app = undefined;
      gate.close();
    }
  });

  it('for a short while, as in a restart, it goes on and misses nothing', async () => {
    const server = await equip(await start());
    const [verifier, { accessToken, sessionId }] = [follow(server), await server.signUp()];
    await verifier.ready();
    await server.app.close();
    server.app = undefined;
    expect(await verifier.verdict(accessToken)).toBe('ok');

    await server.db.query(END_SESSION, sessionId);
    await server.restart();
    expect(await verifier.refusal(accessToken)).toBe(ENDED_SESSION);
    expect(await follow(server).verdict(accessToken)).toBe(ENDED_SESSION);
  });

  it('never happens because its own token expires, and auth.jwt.maxAge overrules exp', async () => {
    const server = await equip(await start());
    const { accessToken } = await server.signUp();
    await server.restart({ 'auth.jwt.accessTtl': 2, 'auth.jwt.maxAge': 2 });
    const verifier = follow(server);
    const issued = `SELECT FROM monban.audit_events WHERE type = 'oidc_token'`;

    expect(await verifier.refusal(accessToken)).toBe('token_expired expired');
    await until(async () => (await server.db.query(issued)).length > 1);
    expect(verifier.errors).toEqual([]);
  });
});
