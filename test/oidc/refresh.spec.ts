import { decodeJwt } from 'jose';
import {
  ageRotations,
  answer,
  count,
  ENDED,
  expireGrants,
  inParallel,
  OFFLINE,
  PUBLIC,
  register,
  registerApi,
  scopesOf,
  succeeded,
  useMonban,
  useServers,
  WORKING,
} from './support/index.js';

const API = 'https://api.example.com';

const monban = useMonban();
const start = useServers();
let app, user;
beforeAll(async () => {
  await registerApi(monban, API, ['read', 'write']);
  app = await register(monban, { audiences: [API] });
});
beforeEach(async () => {
  user = await monban.signUp();
});

const distinct = (answers) => new Set(answers.map(({ refresh_token }) => refresh_token)).size;

describe('a refresh token', () => {
  it('is issued for offline_access, without prompt=consent, and not otherwise', async () => {
    const offline = await app.signIn(user, OFFLINE);

    expect(scopesOf(offline)).toEqual(['offline_access', 'openid']);
    expect(offline.refresh_token).toEqual(expect.any(String));
    expect((await app.signIn(user)).refresh_token).toBeUndefined();
  });

  it('is issued to a request with prompt=none, and to one without openid', async () => {
    const silent = await app.signIn(user, { ...OFFLINE, prompt: 'none' });
    const plain = await app.signIn(user, { scope: 'read offline_access', audience: API });

    expect(await answer(app.refresh(silent))).toBe('ok');
    expect(decodeJwt((await app.refresh(plain)).access_token).aud).toBe(API);
  });

  it('is not issued to a client without that grant type', async () => {
    const online = await register(monban, { grant_types: ['authorization_code'] });
    const tokens = await online.signIn(user, OFFLINE);

    expect([tokens.scope, tokens.refresh_token]).toEqual(['openid', undefined]);
  });

  it.each([
    ['a server app', {}],
    ['a public client', PUBLIC],
  ])('of %s is rotated at each use, and keeps the time of the sign-in', async (_, metadata) => {
    const client = await register(monban, metadata);
    const first = await client.signIn(user, OFFLINE);
    const second = await client.refresh(first);
    const third = await client.refresh(second);
    const { sub, auth_time, amr } = first.claims();

    expect(distinct([first, second, third])).toBe(3);
    expect(third.claims()).toMatchObject({ sub, auth_time, amr, token_use: 'id' });
    expect(await client.userinfo(third)).toEqual({ sub });
  });

  it('narrows the scope for one access token, and keeps its own', async () => {
    const scope = 'email offline_access openid read write';
    const first = await app.signIn(user, { scope, audience: API });
    const narrow = await app.refresh(first, { scope: 'openid read' });
    const apiOnly = await app.refresh(narrow, { scope: 'write' });
    const full = await app.refresh(apiOnly);

    expect(scopesOf(decodeJwt(narrow.access_token))).toEqual(['openid', 'read']);
    expect(await app.userinfo(narrow)).toEqual({ sub: user.userId });
    expect(decodeJwt(apiOnly.access_token)).toMatchObject({ aud: API, scope: 'write' });
    expect(scopesOf(full)).toEqual(scopesOf(first));
    expect(scopesOf(full)).toEqual(expect.arrayContaining(['email', 'read', 'write']));
  });

  it('cannot widen the scope, and is not spent by trying', async () => {
    const tokens = await app.signIn(user, { scope: 'openid offline_access read', audience: API });

    expect(await answer(app.refresh(tokens, { scope: 'openid write' }))).toBe('400 invalid_scope');
    expect(await answer(app.refresh(tokens, { scope: 'openid email' }))).toBe('400 invalid_scope');
    expect(await app.standing(tokens)).toEqual(WORKING);
  });

  it('ends nothing when another client presents it, or when it is forged', async () => {
    const first = await app.signIn(user, OFFLINE);
    const second = await app.refresh(first);
    const third = await app.refresh(second);
    await ageRotations(monban, user, 3600);
    const other = await register(monban);
    const forged = { refresh_token: `${first.refresh_token.slice(0, -8)}AAAAAAAA` };

    expect(await answer(other.refresh(third))).toBe('400 invalid_grant');
    expect(await answer(other.refresh(first))).toBe('400 invalid_grant');
    expect(await answer(app.refresh(forged))).toBe('400 invalid_grant');
    expect(await app.standing(third)).toEqual(WORKING);
  });

  it('expires by the database’s clock', async () => {
    const tokens = await app.signIn(user, OFFLINE);
    await expireGrants(monban, user);

    expect(await answer(app.refresh(tokens))).toBe('400 invalid_grant');
  });
});

describe('rotation', () => {
  it('gives racing tabs on two instances one successor, each with a working access token', async () => {
    const apps = [app, await app.with({ server: await start({}, monban.db) })];
    const first = await app.signIn(user, OFFLINE);
    const answers = await inParallel(20, (i) => apps[i % 2].refresh(first));

    expect(distinct(answers)).toBe(1);
    expect(count(await inParallel(20, (i) => answer(app.userinfo(answers[i]))))).toEqual({
      ok: 20,
    });
    expect(distinct([first, answers[0], await app.refresh(answers[0])])).toBe(3);
  });

  it('gives a straggler within the grace period the current token', async () => {
    const first = await app.signIn(user, OFFLINE);
    let current = first;
    for (let i = 0; i < 3; i++) current = await app.refresh(current);
    await ageRotations(monban, user, 20);

    expect((await app.refresh(first)).refresh_token).toBe(current.refresh_token);
  });

  it('measures the grace period from each token’s own rotation', async () => {
    const first = await app.signIn(user, OFFLINE);
    const second = await app.refresh(first);
    await ageRotations(monban, user, 20);
    const third = await app.refresh(second);
    await ageRotations(monban, user, 20);

    expect((await app.refresh(second)).refresh_token).toBe(third.refresh_token);
    expect(await answer(app.refresh(first))).toBe('400 invalid_grant');
  });

  it.each([
    ['/userinfo', {}, (tokens) => app.userinfo(tokens)],
    ['/userinfo as a JWT', { audience: API }, (tokens) => app.userinfo(tokens)],
    ['introspection', { audience: API }, (tokens) => app.introspect(tokens.access_token)],
  ])(
    'ends that grant alone when a token is reused after its successor reached %s',
    async (_, params, use) => {
      const stolen = await app.signIn(user, { ...OFFLINE, ...params });
      const other = await app.signIn(user, OFFLINE);
      const owner = await app.refresh(stolen);
      await use(owner);
      await ageRotations(monban, user, 31);

      expect(await answer(app.refresh(stolen))).toBe('400 invalid_grant');

      expect(await app.standing(owner)).toEqual(ENDED);
      expect(await app.standing(other)).toEqual(WORKING);
      expect(await monban.events(user, 'refresh_reused')).toMatchObject([{ outcome: 'failure' }]);
      await succeeded(user.get('/users/me'));
    },
  );

  it('calls a rotated token inactive, and ends the grant when it is revoked', async () => {
    const first = await app.signIn(user, OFFLINE);
    const second = await app.refresh(first);
    await ageRotations(monban, user, 31);

    expect(await app.introspect(first.refresh_token)).toEqual({ active: false });
    expect(await answer(app.userinfo(second))).toBe('ok');
    await app.revoke(first.refresh_token);
    expect(await app.standing(second)).toEqual(ENDED);
  });

  describe('when the answer was lost and the client comes back after the grace period', () => {
    async function loseAnAnswer() {
      const held = await app.signIn(user, OFFLINE);
      const lost = await app.refresh(held);
      await app.userinfo(held);
      await ageRotations(monban, user, 3600);
      return { held, lost };
    }

    it('issues one new successor, however many tabs ask, and audits it', async () => {
      const { held, lost } = await loseAnAnswer();
      const answers = await inParallel(10, () => app.refresh(held));

      expect(distinct(answers)).toBe(1);
      expect(answers[0].refresh_token).not.toBe(lost.refresh_token);
      expect(await app.standing(answers[0])).toEqual(WORKING);
      const reasons = (await monban.events(user, 'oidc_token')).map(({ reason }) => reason);
      expect(reasons.filter((reason) => reason === 'answer_lost')).toHaveLength(1);
    });

    it('does so again if that answer is lost too', async () => {
      const { held } = await loseAnAnswer();
      await app.refresh(held);
      await ageRotations(monban, user, 3600);

      expect(await app.standing(await app.refresh(held))).toEqual(WORKING);
    });

    it('voids the undelivered tokens, so a thief and the owner cannot share a grant', async () => {
      const { held, lost: thief } = await loseAnAnswer();
      const owner = await app.refresh(held);

      expect(await app.standing(thief)).toEqual(ENDED);
      expect(await app.standing(owner)).toEqual(ENDED);
    });
  });

  it('allows neither with a grace period of 0', async () => {
    const strict = await app.with({ server: await start({ 'auth.refresh.grace': 0 }, monban.db) });
    const first = await strict.signIn(user, OFFLINE);
    const second = await strict.refresh(first);

    expect(await answer(strict.refresh(first))).toBe('400 invalid_grant');
    expect(await strict.standing(second)).toEqual(ENDED);
  });
});
