import { decodeJwt } from 'jose';
import { CustomClaims } from '../../src/index.js';
import {
  adminOf,
  OFFLINE,
  register,
  registerApi,
  scopesOf,
  succeeded,
  useMonban,
} from './support/index.js';

const API = 'https://api.example.com';
const [COLOR, TIER] = ['https://app.example.com/favorite_color', 'https://app.example.com/tier'];

const monban = useMonban();
let app, admin, user;
beforeAll(async () => {
  await registerApi(monban, API, ['read']);
  [app, admin] = [await register(monban, { audiences: [API] }), await adminOf(monban)];
  user = await monban.signUp();
  await edit(user, {
    username: 'gatekeeper',
    displayName: 'Test <User>',
    firstName: 'Test',
    lastName: 'User',
    phoneNumber: '+15555550100',
    locale: 'ja',
    timezone: 'Asia/Tokyo',
    attributes: { favorite_color: 'blue', salary: 100, email: 'other@example.com' },
  });
});

const edit = ({ userId }, changes) => succeeded(admin.patch(`/admin/users/${userId}`, changes));

describe('standard claims', () => {
  it.each([
    ['email', () => ({ email: user.email, email_verified: false })],
    ['phone', () => ({ phone_number: '+15555550100' })],
    [
      'profile',
      () => ({
        name: 'Test <User>',
        given_name: 'Test',
        family_name: 'User',
        preferred_username: 'gatekeeper',
        locale: 'ja',
        zoneinfo: 'Asia/Tokyo',
      }),
    ],
  ])('of %s are in the ID token and at /userinfo, with that scope only', async (name, claims) => {
    const others = ['email', 'phone', 'profile'].filter((scope) => scope !== name).join(' ');
    const granted = await app.signIn(user, { scope: `openid ${name}` });
    const withheld = await app.signIn(user, { scope: `openid ${others}` });

    expect(granted.claims()).toMatchObject(claims());
    expect(await app.userinfo(granted)).toMatchObject(claims());
    const seen = { ...withheld.claims(), ...(await app.userinfo(withheld)) };
    expect(Object.keys(claims()).filter((claim) => claim in seen)).toEqual([]);
  });

  it('are left out where the user has no value', async () => {
    const tokens = await app.signIn(await monban.signUp(), { scope: 'openid profile phone' });
    const claims = { ...tokens.claims(), ...(await app.userinfo(tokens)) };

    expect(Object.values(claims)).not.toContain(null);
    expect(claims).not.toHaveProperty('phone_number');
  });

  it('are read afresh at /userinfo and at a refresh', async () => {
    const user = await monban.signUp();
    const tokens = await app.signIn(user, { scope: 'openid email offline_access' });
    await edit(user, { emailVerified: true });

    expect((await app.userinfo(tokens)).email_verified).toBe(true);
    expect((await app.refresh(tokens)).claims().email_verified).toBe(true);
  });

  it('cannot be had through the claims parameter', async () => {
    const claims = JSON.stringify({ id_token: { email: null }, userinfo: { email: null } });
    const tokens = await app.signIn(user, { claims });

    expect({ ...tokens.claims(), ...(await app.userinfo(tokens)) }).not.toHaveProperty('email');
  });
});

describe('an unknown scope', () => {
  it.each([undefined, API])('grants nothing (audience %s)', async (audience) => {
    const scope = 'openid favorite_color admin account api __proto__ constructor';
    const tokens = await app.signIn(user, { scope, audience });

    expect(tokens.scope).toBe('openid');
    expect(tokens.claims()).not.toHaveProperty('favorite_color');
    expect(await app.userinfo(tokens)).toEqual({ sub: user.userId });
  });
});

describe('custom claims', () => {
  const everywhere = async (client, tokens) => [
    tokens.claims(),
    decodeJwt(tokens.access_token),
    await client.userinfo(tokens),
  ];

  it('come from a client’s settings, for that client alone', async () => {
    const missing = 'https://app.example.com/missing';
    const custom_claims = {
      [COLOR]: { attribute: 'favorite_color' },
      [TIER]: { value: { level: 2 } },
      [missing]: { attribute: 'constructor' },
    };
    const client = await register(monban, { audiences: [API], custom_claims });
    const tokens = await client.refresh(await client.signIn(user, { ...OFFLINE, audience: API }));

    for (const claims of await everywhere(client, tokens)) {
      expect(claims).toMatchObject({ [COLOR]: 'blue', [TIER]: { level: 2 } });
      expect(Object.keys(claims)).not.toContain(missing);
    }
    expect(await app.userinfo(await app.signIn(user))).toEqual({ sub: user.userId });
  });

  async function hooked(hook) {
    const client = await register(monban, { audiences: [API] });
    monban.app.get(CustomClaims).add((call) => (call.clientId === client.id ? hook(call) : {}));
    const scope = 'openid email read';
    return everywhere(client, await client.signIn(user, { audience: API, scope }));
  }

  it('come from a hook, which is told who asks and for which token', async () => {
    const found = await hooked(async ({ user, tenant, roles, scopes, token }) => ({
      [TIER]: { token, roles, user: user.userId, tenant: tenant.tenantId, scopes },
    }));

    expect(found.map((claims) => claims[TIER])).toEqual(
      ['id', 'access', 'userinfo'].map((token) => ({
        token,
        roles: user.auth.roles,
        user: user.userId,
        tenant: user.tenantId,
        scopes: expect.arrayContaining(['openid', 'email']),
      })),
    );
  });

  it('fail the request when a hook throws, and cost the client no grant', async () => {
    const tokens = await app.signIn(user, OFFLINE);
    const remove = monban.app.get(CustomClaims).add(() => Promise.reject(new Error('private')));
    const form = { grant_type: 'refresh_token', refresh_token: tokens.refresh_token };
    const { status, body, text } = await app.post('/oauth/token', form).finally(remove);

    expect([status, body.error]).toEqual([500, 'server_error']);
    expect(text).not.toContain('private');
    expect((await app.refresh(tokens)).claims().sub).toBe(user.userId);
  });

  it('need URL names, so a hook cannot replace a standard claim', async () => {
    const names = [
      'sub',
      'iss',
      'aud',
      'email',
      'scope',
      'tenantId',
      'token_use',
      'plain',
      'urn:x',
    ];
    const found = await hooked(() => ({
      ...Object.fromEntries(names.map((name) => [name, 'replaced'])),
      [COLOR]: 'green',
    }));

    expect(found).toMatchObject(Array(3).fill({ sub: user.userId, [COLOR]: 'green' }));
    expect(JSON.stringify(found)).not.toContain('replaced');
  });
});

describe('a client with oidc_conformant: false', () => {
  const settings = { allowed_attributes: ['favorite_color'], audiences: [API] };
  let legacy;
  beforeAll(async () => {
    legacy = await register(monban, { ...settings, oidc_conformant: false });
  });

  it('gets an allowed attribute under its plain name, when it asks for that scope', async () => {
    const asked = await legacy.signIn(user, { scope: 'openid favorite_color salary' });
    const unasked = await legacy.signIn(user);

    expect(scopesOf(asked)).toEqual(['favorite_color', 'openid']);
    expect(asked.claims().favorite_color).toBe('blue');
    expect(asked.claims()).not.toHaveProperty('salary');
    expect(await legacy.userinfo(asked)).toEqual({ sub: user.userId, favorite_color: 'blue' });
    expect(unasked.claims()).not.toHaveProperty('favorite_color');
  });

  it('is alone in that', async () => {
    const conformant = await register(monban, settings);
    const tokens = await conformant.signIn(user, { scope: 'openid favorite_color' });

    expect(tokens.scope).toBe('openid');
    expect(tokens.claims()).not.toHaveProperty('favorite_color');
  });

  it('loses an attribute that the admin no longer allows', async () => {
    const client = await register(monban, { ...settings, oidc_conformant: false });
    const first = await client.signIn(user, {
      scope: 'openid offline_access favorite_color',
      device: 'phone',
    });
    const second = await client.refresh(first);
    await client.update({ allowed_attributes: [] });

    expect(second.claims().favorite_color).toBe('blue');
    expect(await client.userinfo(second)).toEqual({ sub: user.userId });
    expect((await client.refresh(second)).claims()).not.toHaveProperty('favorite_color');
  });

  it.each([
    [{ ...OFFLINE, device: 'phone' }, true],
    [OFFLINE, false],
    [{ device: 'phone' }, false],
  ])('asking with %j gets a refresh token: %s', async (params, expected) => {
    expect('refresh_token' in (await legacy.signIn(user, params))).toBe(expected);
  });

  it('gets an opaque access token even for an API, and for no API but its own', async () => {
    const first = await legacy.signIn(user, { ...OFFLINE, device: 'phone', audience: API });

    for (const tokens of [first, await legacy.refresh(first)]) {
      expect(tokens.access_token).not.toContain('.');
      expect(await legacy.userinfo(tokens)).toEqual({ sub: user.userId });
    }
    expect(await legacy.attempt(user, { audience: `${API}/other` })).toBe('invalid_target');
  });
});
