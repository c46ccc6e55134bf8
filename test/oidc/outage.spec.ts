import * as oidc from 'openid-client';
import { openGate } from '../support/tcp-gate.js';
import {
  answer,
  CALLBACK,
  MACHINE,
  OFFLINE,
  outcome,
  register,
  registerApi,
  SECRET,
  Tab,
  THIRD_PARTY,
  until,
  useMonban,
  WORKING,
} from './support/index.js';

const API = 'https://api.example.com';
const UNAVAILABLE = '503 temporarily_unavailable';

// The sealer is kept idle, so that only a request can be found waiting for the audit log.
const monban = useMonban({ 'database.timeout': 2, 'audit.sealInterval': '1h' });
let gate, app, user;
beforeAll(async () => {
  gate = await openGate(monban.db.url);
  await monban.restart({ 'database.url': gate.url });
  await registerApi(monban, API, ['read']);
  app = await register(monban, { audiences: [API] });
  user = await monban.signUp();
});
afterAll(() => gate.close());

const recovered = () => until(async () => (await user.get('/auth/health')).body.status === 'ok');

describe('while the database is away', () => {
  it.each(['cut', 'stall'])('every answer is 503, and nothing is lost (%s)', async (fault) => {
    const [machine, partner] = [
      await register(monban, MACHINE),
      await register(monban, THIRD_PARTY),
    ];
    const [opaque, jwt] = [
      await app.signIn(user, OFFLINE),
      await app.signIn(user, { audience: API }),
    ];
    const [pending, asking] = [await app.authorize(user), await partner.authorize(user)];

    gate[fault]();
    const [calls, pages, step, raw] = await Promise.all([
      Promise.all(
        [
          app.exchange(pending),
          app.refresh(opaque),
          app.userinfo(opaque),
          app.userinfo(jwt),
          app.introspect(jwt.access_token),
          app.revoke(opaque.refresh_token),
          machine.credentials(),
          oidc.buildAuthorizationUrlWithPAR(app.config, { redirect_uri: CALLBACK }),
        ].map(answer),
      ),
      Promise.all([
        app.authorize(user, { prompt: 'none' }),
        app.logOut(user, { id_token_hint: opaque.id_token }),
        new Tab(user, app.issuer).go(`${app.issuer}/authorize/${asking.uid}`),
      ]),
      outcome(asking.call('continue')),
      app.post('/oauth/token', { grant_type: 'refresh_token', refresh_token: 'unknown' }),
    ]);
    gate.restore();
    await recovered();

    expect(calls).toEqual(Array(8).fill(UNAVAILABLE));
    expect(pages.map(({ result }) => result)).toEqual(Array(3).fill('503 page'));
    expect(step).toBe('503 unavailable');
    expect([raw.status, raw.headers['retry-after']]).toEqual([503, '1']);
    expect(await answer(app.exchange(pending))).toBe('ok');
    expect(await app.standing(opaque)).toEqual(WORKING);
    expect((await asking.decide(true)).result).toBe('code');
  });
});

describe('a connection that is lost in the middle of a refresh', () => {
  it('is a 503, after which the same token works', async () => {
    const tokens = await app.signIn(user, OFFLINE);
    const release = await monban.db.hold('LOCK monban.audit_events');
    const refreshing = answer(app.refresh(tokens));
    await until(() => monban.db.blocked());
    await monban.db.query(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
    );
    await release();

    expect(await refreshing).toBe(UNAVAILABLE);
    expect(await app.standing(await app.refresh(tokens))).toEqual(WORKING);
  });
});

describe('a restart, even with a new auth.secret', () => {
  it('keeps pages, codes, tokens, client secrets and single sign-on', async () => {
    const tokens = await app.signIn(user, OFFLINE);
    const [pending, visitor] = [await app.authorize(user), await app.authorize(monban.client())];

    await monban.restart({
      'auth.secret': 'the next secret, which protects nothing either',
      'auth.previousSecrets': [SECRET],
    });

    expect(await app.standing(tokens)).toEqual(WORKING);
    expect(await answer(app.exchange(pending))).toBe('ok');
    expect((await visitor.logIn(user.email)).result).toBe('code');
    expect(await app.attempt(user, { prompt: 'none' })).toBe('code');
  });
});
