import { randomUUID } from 'node:crypto';
import { loadConfig } from '../../src/config/index.js';
import { METHODS, outcome, SECRET, succeeded } from '../support/index.js';
import { useOwnStandIns, useStandIns } from './stand-ins.js';

const SITE = 'http://localhost:3000';
const failed = (code) => `${SITE}/ui/sign-in?error=${code}`;

describe.each(METHODS)('signing in by redirect (%s)', (method) => {
  const world = useStandIns({ 'auth.method': method, 'cors.origins': ['https://app.example.com'] });
  const start = useOwnStandIns();
  const { monban } = world;
  beforeEach(() => world.signsInAs({ sub: randomUUID() }));

  /** Goes to the provider, and resolves to the path to which it sends the browser back. */
  async function visitProvider(url) {
    const { headers } = await fetch(url, { redirect: 'manual' });
    return headers.get('location').replace(SITE, '');
  }
  const begin = async (browser, query = {}) =>
    new URL(
      (await browser.get(`/auth/federation/acme/start?${new URLSearchParams(query)}`)).headers
        .location,
    );
  const landing = async (browser, callback) => (await browser.get(callback)).headers.location;
  const isSignedIn = async (browser) => (await browser.post('/auth/refresh')).ok;

  it('uses PKCE, state and nonce, and lets two tabs both finish', async () => {
    const browser = monban.client();
    const [first, second] = [
      await begin(browser),
      await begin(browser, { returnTo: 'https://app.example.com/x?y' }),
    ];

    expect(Object.fromEntries(first.searchParams)).toMatchObject({
      response_type: 'code',
      redirect_uri: `${SITE}/auth/federation/acme/callback`,
      code_challenge_method: 'S256',
      state: expect.stringMatching(/.{43}/),
      nonce: expect.stringMatching(/.{43}/),
    });
    expect(await landing(browser, await visitProvider(first))).toBe(`${SITE}/ui/`);
    expect(await landing(browser, await visitProvider(second))).toBe('https://app.example.com/x?y');
    expect((await browser.post('/auth/refresh')).body.session.amr).toEqual(['fed']);
  });

  it('has the provider ask again only when told to', async () => {
    const promptOf = async (query) =>
      (await begin(monban.client(), query)).searchParams.get('prompt');
    expect([await promptOf({}), await promptOf({ prompt: 'login' })]).toEqual([null, 'login']);
  });

  it.each([
    '//evil.example',
    '/\\evil.example',
    'javascript:alert(1)',
    'https://app.example.com@evil.example',
  ])('does not return to %s', async (returnTo) => {
    const browser = monban.client();
    expect(await landing(browser, await visitProvider(await begin(browser, { returnTo })))).toBe(
      `${SITE}/ui/`,
    );
  });

  it('cannot be finished in another browser, nor twice', async () => {
    const [browser, victim] = [monban.client(), monban.client()];
    const callback = await visitProvider(await begin(browser));
    await begin(victim);

    expect(await landing(victim, callback)).toBe(failed('provider_refused'));
    expect(await isSignedIn(victim)).toBe(false);
    expect(await landing(browser, callback)).toBe(`${SITE}/ui/`);
    expect(await landing(browser, callback)).toBe(failed('provider_refused'));
  });

  it.each([
    ['another nonce', (url) => url.searchParams.set('nonce', 'other'), 'provider_refused'],
    [
      'another PKCE challenge',
      (url) => url.searchParams.set('code_challenge', 'x'.repeat(43)),
      'provider_refused',
    ],
    ['another audience', () => world.signsInAs({ aud: 'other' }), 'provider_refused'],
    [
      'a bad signature',
      () =>
        world.issuer.service.once(
          'beforeResponse',
          ({ body }) => (body.id_token = body.id_token.replace(/.{8}$/, 'AAAAAAAA')),
        ),
      'token_invalid',
    ],
  ])('refuses an answer with %s', async (_, tamper, code) => {
    const browser = monban.client();
    const url = await begin(browser);
    tamper(url);

    expect(await landing(browser, await visitProvider(url))).toBe(failed(code));
    expect(await isSignedIn(browser)).toBe(false);
  });

  it('passes on no word of a provider’s refusal, and audits its code', async () => {
    const browser = monban.client();
    const state = (await begin(browser)).searchParams.get('state');
    const callback = `/auth/federation/acme/callback?state=${state}&error=access_denied&error_description=<b>`;

    expect(await landing(browser, callback)).toBe(failed('provider_refused'));
    expect(
      await monban.db.query(`SELECT FROM monban.audit_events WHERE reason = 'access_denied'`),
    ).toHaveLength(1);
  });

  it('makes no link for a session that ended on the way', async () => {
    const admin = await monban.admin();
    const { url } = await succeeded(
      admin.post('/users/me/identities/acme/start', { returnTo: '/ui/security' }),
    );
    await admin.post('/users/me/logout-all');

    expect(await landing(admin, await visitProvider(url))).toBe(
      `${SITE}/ui/security?error=session_revoked`,
    );
    expect(
      await monban.db.query('SELECT FROM monban.identities WHERE user_id = $1', admin.userId),
    ).toEqual([]);
  });

  it('answers 503 while the provider is away, where there is no page to say so', async () => {
    const own = await start({ 'auth.method': method, 'ui.enabled': false });
    await own.issuer.stop();

    expect(await outcome(own.monban.client().get('/auth/federation/acme/start'))).toBe(
      '503 unavailable',
    );
    expect(await outcome(own.monban.client().get('/auth/federation/unknown/start'))).toBe(
      '404 not_found',
    );
  });
});

describe('federation.providers', () => {
  const OIDC = { name: 'a', type: 'oidc', clientId: 'app', issuer: 'https://id.example.com' };

  it.each([
    [{ type: 'saml' }, 'must be cognito, entra or oidc'],
    [{ type: 'cognito' }, 'userPoolId'],
    [{ type: 'entra', tenantId: 'common' }, "must be a directory's id"],
    [{ type: 'entra', tenantId: 'organizations' }, 'needs allowedTenants'],
    [{ issuer: 'http://localhost.example.com' }, 'must be https'],
    [{ issuer: 'http://localhost:x@id.example.com' }, 'must be https'],
    [{ tenantClaim: 'org' }, 'needs tenantClaim and tenants'],
    [{ roleClaim: 'groups', roleMap: { root: 'ROLE_SYSTEM_ADMIN' } }, 'must be one of ROLE_VIEWER'],
  ])('stops the start for %j', (changes, message) => {
    const env = {
      AUTH_SECRET: SECRET,
      FEDERATION_PROVIDERS: JSON.stringify([{ ...OIDC, ...changes }]),
    };
    expect(() => loadConfig({ options: {}, env })).toThrow(message);
  });
});
