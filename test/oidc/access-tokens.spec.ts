import { decodeJwt } from 'jose';
import {
  adminOf,
  answer,
  ENDED,
  expireAll,
  MACHINE,
  oauthOutcomeOf,
  OFFLINE,
  PUBLIC,
  register,
  registerApi,
  scopesOf,
  succeeded,
  useMonban,
  WORKING,
} from './support/index.js';

const [NOTES, BILLING] = ['https://notes.example.com/api', 'https://billing.example.com/api'];
const USERINFO = 'http://localhost:3000/userinfo';
const KINDS = [
  ['an opaque token', {}],
  ['a JWT', { audience: NOTES }],
];

const monban = useMonban();
let app, user;
beforeAll(async () => {
  await registerApi(monban, NOTES, ['notes:read', 'notes:write']);
  await registerApi(monban, BILLING, ['invoices:read'], { signingAlg: 'ES256' });
  app = await register(monban, { audiences: [NOTES] });
  user = await monban.signUp();
});

describe('audience', () => {
  it('naming an API gives a JWT for that API and for /userinfo', async () => {
    const tokens = await app.signIn(user, { audience: NOTES, scope: 'openid email notes:read' });
    const { payload, protectedHeader } = await app.verify(tokens.access_token, { typ: 'at+jwt' });

    expect(protectedHeader.alg).toBe('RS256');
    expect(payload).toMatchObject({
      sub: user.userId,
      aud: [NOTES, USERINFO],
      azp: app.id,
      client_id: app.id,
      tenantId: user.tenantId,
      session_id: user.sessionId,
    });
    expect(scopesOf(payload)).toEqual(['email', 'notes:read', 'openid']);
    expect(scopesOf(tokens)).toEqual(scopesOf(payload));
    expect(tokens.claims()).toMatchObject({ aud: app.id, email: user.email });
    expect(await app.userinfo(tokens)).toMatchObject({ sub: user.userId, email: user.email });
  });

  it('without openid gives a JWT for the API alone, and no ID token', async () => {
    const tokens = await app.signIn(user, { audience: NOTES, scope: 'notes:read' });

    expect(decodeJwt(tokens.access_token)).toMatchObject({ aud: NOTES, scope: 'notes:read' });
    expect(tokens.id_token).toBeUndefined();
    expect(await answer(app.userinfo(tokens))).toBe('403 insufficient_scope');
  });

  it.each([undefined, USERINFO])('of %s gives an opaque token for /userinfo', async (audience) => {
    const tokens = await app.signIn(user, { audience, scope: 'openid notes:read' });

    expect(tokens.access_token).not.toContain('.');
    expect(tokens.scope).toBe('openid');
    expect(await app.userinfo(tokens)).toEqual({ sub: user.userId });
  });

  it.each([
    ['an API that the client may not use', BILLING],
    ['an unknown API', 'https://other.example.com'],
    ['nearly an API', `${NOTES}/`],
    ['Monban itself', 'http://localhost:3000'],
    ['no address', 'notes'],
  ])('naming %s is invalid_target, before anyone is asked to sign in', async (_, audience) => {
    expect(await app.attempt(monban.client(), { audience })).toBe('invalid_target');
    expect(await app.attempt(user, { resource: audience })).toBe('invalid_target');
  });

  it('can be given as RFC 8707’s resource', async () => {
    const tokens = await app.signIn(user, { resource: NOTES, scope: 'openid notes:read' });

    expect(decodeJwt(tokens.access_token).aud).toEqual([NOTES, USERINFO]);
  });

  it('cannot be swapped at the token endpoint', async () => {
    const both = await register(monban, { audiences: [NOTES, BILLING] });
    const tokens = await both.signIn(user, { ...OFFLINE, audience: NOTES });
    const params = { resource: BILLING };

    expect(await answer(both.signIn(user, { audience: NOTES }, { params }))).toBe(
      '400 invalid_target',
    );
    expect(await answer(both.refresh(tokens, params))).toBe('400 invalid_target');
  });

  it('decides the algorithm, and which scopes there are', async () => {
    const both = await register(monban, { audiences: [NOTES, BILLING] });
    const scope = 'invoices:read notes:read admin';
    const { access_token } = await both.signIn(user, { audience: BILLING, scope });
    const { payload, protectedHeader } = await both.verify(access_token);

    expect([protectedHeader.alg, payload.scope]).toEqual(['ES256', 'invoices:read']);
  });

  it('gives no more than the client’s registered scope', async () => {
    const reader = await register(monban, { audiences: [NOTES], scope: 'openid notes:read' });
    const scope = 'openid email offline_access notes:read notes:write';
    const tokens = await reader.signIn(user, { audience: NOTES, scope });

    expect(scopesOf(decodeJwt(tokens.access_token))).toEqual(['notes:read', 'openid']);
    expect(tokens.claims().email).toBeUndefined();
    expect(tokens.refresh_token).toBeUndefined();
  });

  it('that was taken from the client cannot be refreshed for', async () => {
    const former = await register(monban, { audiences: [NOTES] });
    const tokens = await former.signIn(user, { ...OFFLINE, audience: NOTES });
    await former.update({ audiences: [] });

    expect(await answer(former.refresh(tokens))).toMatch(/^400 invalid_(target|grant)$/);
  });
});

describe('/userinfo', () => {
  it.each(KINDS)('takes %s by POST too, but never from the address', async (_, params) => {
    const { access_token } = await app.signIn(user, params);
    const posted = app.post('/userinfo', { access_token }, { authorization: undefined });
    const linked = await monban.client().get(`/userinfo?access_token=${access_token}`);

    expect(await succeeded(posted)).toEqual({ sub: user.userId });
    expect([400, 401]).toContain(linked.status);
  });

  it.each(KINDS)('refuses %s that has expired', async (_, params) => {
    const tokens = await app.signIn(user, params);
    await expireAll(monban, 'AccessToken');

    expect(await answer(app.userinfo(tokens))).toBe('401 invalid_token');
  });

  it('takes nothing else for an access token', async () => {
    const tokens = await app.signIn(user, { ...OFFLINE, audience: NOTES });
    const [header, , signature] = tokens.access_token.split('.');
    const claims = decodeJwt(tokens.access_token);
    const encode = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
    const others = {
      idToken: tokens.id_token,
      refreshToken: tokens.refresh_token,
      code: (await app.authorize(user)).params.code,
      jti: claims.jti,
      edited: `${header}.${encode({ ...claims, scope: 'openid email' })}.${signature}`,
      unsigned: `${encode({ alg: 'none', typ: 'at+jwt' })}.${encode(claims)}.`,
      monbansOwn: user.accessToken,
    };

    for (const [name, token] of Object.entries(others)) {
      const response = await monban.client({ authorization: `Bearer ${token}` }).get('/userinfo');

      expect([name, oauthOutcomeOf(response)]).toEqual([name, '401 invalid_token']);
      expect(response.headers['www-authenticate']).toContain('error="invalid_token"');
    }
  });

  it('takes no cookie in place of a token', async () => {
    const response = await user.get('/userinfo', { authorization: undefined });

    expect(response.status).toBe(401);
    expect(response.headers['www-authenticate']).toMatch(/^Bearer /);
  });
});

describe('client credentials', () => {
  let machine;
  beforeAll(async () => {
    machine = await register(monban, { ...MACHINE, audiences: [NOTES] });
  });

  it('give a JWT for the API that speaks of no user', async () => {
    const tokens = await machine.credentials({ audience: NOTES, scope: 'notes:read' });
    const { payload } = await machine.verify(tokens.access_token, { typ: 'at+jwt' });

    expect(payload).toMatchObject({ sub: machine.id, azp: machine.id, aud: NOTES });
    expect(payload.scope).toBe('notes:read');
    expect(payload).not.toHaveProperty('session_id');
    expect([tokens.refresh_token, tokens.id_token]).toEqual([undefined, undefined]);
  });

  it('give all that the client may have when no scope is named, and never more', async () => {
    const reader = await register(monban, { ...MACHINE, audiences: [NOTES], scope: 'notes:read' });
    const granted = async (client, params?) =>
      scopesOf(decodeJwt((await client.credentials({ audience: NOTES, ...params })).access_token));

    expect(await granted(machine)).toEqual(['notes:read', 'notes:write']);
    expect(await granted(reader)).toEqual(['notes:read']);
    expect(await granted(reader, { scope: 'notes:read notes:write openid' })).toEqual([
      'notes:read',
    ]);
  });

  it('give an opaque token that grants nothing without an audience', async () => {
    const tokens = await machine.credentials({ scope: 'openid notes:write admin' });

    expect(tokens.access_token).not.toContain('.');
    expect(scopesOf(await machine.introspect(tokens.access_token))).toEqual([]);
    expect(await answer(machine.userinfo(tokens))).toBe('401 invalid_token');
  });

  it('are refused for another API', async () => {
    expect(await answer(machine.credentials({ audience: BILLING }))).toBe('400 invalid_target');
  });

  it('are not for public clients', async () => {
    const spa = await register(monban, { ...PUBLIC, audiences: [NOTES] });

    expect(await answer(spa.credentials({ audience: NOTES }))).toBe('400 unauthorized_client');
  });

  it.each(KINDS)('give %s that can be introspected and revoked', async (_, params) => {
    const { access_token } = await machine.credentials(params);

    expect(await machine.introspect(access_token)).toMatchObject({
      active: true,
      client_id: machine.id,
    });
    await machine.revoke(access_token);
    expect(await machine.introspect(access_token)).toEqual({ active: false });
  });
});

describe.each(KINDS)('introspection and revocation of %s', (_, audience) => {
  const params = { ...OFFLINE, ...audience };

  it('describe it, and its refresh token, to their client', async () => {
    const tokens = await app.signIn(user, params);
    const expected = { active: true, client_id: app.id, sub: user.userId, iss: app.issuer };

    for (const token of [tokens.access_token, tokens.refresh_token]) {
      const described = await app.introspect(token);

      expect(described).toMatchObject({ ...expected, exp: expect.any(Number) });
      expect(scopesOf(described)).toContain('openid');
    }
    expect(await app.introspect(tokens.id_token)).toEqual({ active: false });
  });

  it('tell another client nothing, and let it end nothing', async () => {
    const tokens = await app.signIn(user, params);

    for (const metadata of [{ audiences: [BILLING] }, { ...PUBLIC, audiences: [NOTES] }]) {
      const other = await register(monban, metadata);
      for (const token of [tokens.access_token, tokens.refresh_token]) {
        expect(await other.introspect(token)).toEqual({ active: false });
        await answer(other.revoke(token));
      }
    }
    expect(await app.standing(tokens)).toEqual(WORKING);
  });

  it('end it at once', async () => {
    const tokens = await app.signIn(user, params);
    await app.revoke(tokens.access_token);

    expect(await answer(app.userinfo(tokens))).toBe('401 invalid_token');
    expect(await app.introspect(tokens.access_token)).toEqual({ active: false });
  });

  it('end it with its refresh token, whatever the hint, and leave other sign-ins', async () => {
    const user = await monban.signUp();
    const [tokens, others] = [await app.signIn(user, params), await app.signIn(user, params)];
    await app.revoke(tokens.refresh_token, { token_type_hint: 'access_token' });

    expect(await app.introspect(tokens.refresh_token)).toEqual({ active: false });
    expect(await app.standing(tokens)).toEqual(ENDED);
    expect(await app.standing(others)).toEqual(WORKING);
    expect(await monban.events(user, 'oidc_revoked')).toMatchObject([{ outcome: 'success' }]);
  });

  it('see a deactivated user at once', async () => {
    const user = await monban.signUp();
    const tokens = await app.signIn(user, params);
    const admin = await adminOf(monban);
    await succeeded(admin.patch(`/admin/users/${user.userId}`, { isActive: false }));

    expect(await app.introspect(tokens.access_token)).toEqual({ active: false });
    expect(await app.introspect(tokens.refresh_token)).toEqual({ active: false });
  });
});

describe('an API with credentials of its own', () => {
  it('may introspect the access tokens for it, and no other token, and may revoke none', async () => {
    const api = await register(monban, { ...MACHINE, audiences: [NOTES] });
    const tokens = await app.signIn(user, { ...OFFLINE, audience: NOTES });

    expect(await api.introspect(tokens.access_token)).toMatchObject({
      active: true,
      aud: NOTES,
      client_id: app.id,
      tenantId: user.tenantId,
      session_id: user.sessionId,
    });
    for (const token of [tokens.refresh_token, (await app.signIn(user)).access_token]) {
      expect(await api.introspect(token)).toEqual({ active: false });
    }
    await answer(api.revoke(tokens.access_token));
    expect(await app.standing(tokens)).toEqual(WORKING);
  });
});

describe('a token that Monban does not know', () => {
  it.each(['unknown', 'a.b.c', 'e30.e30.e30'])('is inactive and revocable: %s', async (token) => {
    expect(await app.introspect(token)).toEqual({ active: false });
    expect(await answer(app.revoke(token))).toBe('ok');
  });
});
