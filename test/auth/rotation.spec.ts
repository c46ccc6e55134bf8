import { decodeJwt } from 'jose';
import {
  inParallel,
  outcome,
  succeeded,
  tally,
  until,
  useMonban,
  useServers,
} from '../support/index.js';

describe('refresh rotation', () => {
  const monban = useMonban();
  const start = useServers();

  const present = (refreshToken, server = monban) =>
    server.client().post('/auth/refresh', { refreshToken });
  const rotate = async (token, server = monban) => (await succeeded(present(token, server))).tokens;
  const use = ({ accessToken }) =>
    monban.client({ authorization: `Bearer ${accessToken}` }).get('/users/me');

  /** Moves the session's past rotations back in time. */
  const age = (user, seconds) =>
    monban.db.query(
      `UPDATE monban.sessions SET rotations = (
         SELECT jsonb_agg(jsonb_build_array(r->0, (r->>1)::numeric - $2) ORDER BY n)
         FROM jsonb_array_elements(rotations) WITH ORDINALITY AS each(r, n))
       WHERE id = $1`,
      ...[user.sessionId, seconds],
    );

  async function deliver(user, tokens) {
    await succeeded(use(tokens));
    const delivered =
      'SELECT FROM monban.sessions WHERE id = $1 AND delivered_counter = refresh_counter';
    await until(async () => (await monban.db.query(delivered, user.sessionId)).length);
  }

  it('gives sessions that refresh together each their own token and event, though one is locked', async () => {
    const [slow, ...others] = await inParallel(8, () => monban.signUp());
    const lock = 'SELECT FROM monban.sessions WHERE id = $1 FOR UPDATE';
    const release = await monban.db.hold(lock, slow.sessionId);
    const [waiting, ...rest] = [slow, ...others].map((user) => rotate(user.refreshToken));
    const tokens = await Promise.all(rest).finally(release);
    tokens.unshift(await waiting);

    for (const [index, user] of [slow, ...others].entries()) {
      const { refreshToken } = await rotate(tokens[index].refreshToken);
      const session_id = user.sessionId;
      expect(decodeJwt(refreshToken)).toMatchObject({ session_id, refresh_counter: 2 });
      const event = { session_id, reason: null, masked_ip: '127.0.0.0/24' };
      expect(await monban.events(user, 'refresh')).toMatchObject([event, event]);
    }
  });

  it('links each token to the one before', async () => {
    const user = await monban.signUp();
    const first = decodeJwt(user.refreshToken);
    const second = decodeJwt((await rotate(user.refreshToken)).refreshToken);

    expect(first).toMatchObject({ refresh_counter: 0, previous_jti: null });
    expect(second).toMatchObject({
      refresh_counter: 1,
      previous_jti: first.jti,
      auth_time: first.auth_time,
    });
  });

  it('gives racing tabs the same successor, each with a working access token', async () => {
    const user = await monban.signUp();
    const answers = await inParallel(20, () => rotate(user.refreshToken));

    expect(new Set(answers.map(({ refreshToken }) => refreshToken)).size).toBe(1);
    expect(tally(await Promise.all(answers.map(use)))).toEqual({ 200: 20 });
    expect(decodeJwt((await rotate(answers[0].refreshToken)).refreshToken).refresh_counter).toBe(2);
  });

  it('gives a straggler within the grace period the current token, however far the others are', async () => {
    const user = await monban.signUp();
    let current = user.refreshToken;
    for (let i = 0; i < 5; i++) current = (await rotate(current)).refreshToken;
    await age(user, 20);

    expect((await rotate(user.refreshToken)).refreshToken).toBe(current);
  });

  it('measures the grace period from each token’s own rotation', async () => {
    const user = await monban.signUp();
    const second = await rotate(user.refreshToken);
    await age(user, 20);
    const third = await rotate(second.refreshToken);
    await age(user, 20);

    expect((await rotate(second.refreshToken)).refreshToken).toBe(third.refreshToken);
    expect(await outcome(present(user.refreshToken))).toBe('401 refresh_reused');
  });

  it('ends the session of a stolen token that is replayed, and no other', async () => {
    const user = await monban.signUp();
    const phone = await monban.signIn(user.email);
    const owner = await rotate(user.refreshToken);
    await deliver(user, owner);
    await age(user, 31);

    expect(await outcome(present(user.refreshToken))).toBe('401 refresh_reused');

    expect((await use(owner)).body).toMatchObject({
      code: 'session_revoked',
      reason: 'refresh_reused',
    });
    expect(await outcome(present(owner.refreshToken))).toBe('401 session_revoked');
    expect(await outcome(present(phone.refreshToken))).toBe('200');
    expect(await monban.events(user, 'refresh_reused')).toMatchObject([
      { outcome: 'failure', session_id: user.sessionId },
    ]);
  });

  describe('when the answer was lost and the client comes back after the grace period', () => {
    async function loseAnAnswer() {
      const user = await monban.signUp();
      const lost = await rotate(user.refreshToken);
      await succeeded(use(user));
      await age(user, 3600);
      return { user, lost };
    }

    it('issues one new successor, however many tabs ask, and audits it', async () => {
      const { user, lost } = await loseAnAnswer();
      const answers = await inParallel(10, () => rotate(user.refreshToken));

      expect(new Set(answers.map(({ refreshToken }) => refreshToken)).size).toBe(1);
      expect(answers[0].refreshToken).not.toBe(lost.refreshToken);
      expect(await outcome(use(answers[0]))).toBe('200');
      const reasons = (await monban.events(user, 'refresh')).map(({ reason }) => reason);
      expect(reasons.filter((reason) => reason === 'answer_lost')).toHaveLength(1);
    });

    it('does so again if that answer is lost too', async () => {
      const { user } = await loseAnAnswer();
      await rotate(user.refreshToken);
      await age(user, 3600);

      expect(await outcome(use(await rotate(user.refreshToken)))).toBe('200');
    });

    it.each([0, 1])('voids the undelivered tokens, also %i rotation later', async (rotations) => {
      const { user, lost: thief } = await loseAnAnswer();
      let owner = await rotate(user.refreshToken);
      if (rotations) owner = await rotate(owner.refreshToken);

      expect(await outcome(use(thief))).toBe('401 token_expired');
      expect(await outcome(present(thief.refreshToken))).toBe('401 refresh_reused');
      expect(await outcome(use(owner))).toBe('401 session_revoked');
    });
  });

  it('allows neither with a grace period of 0', async () => {
    const strict = await start({ 'auth.refresh.grace': 0 });
    const user = await strict.signUp();
    await rotate(user.refreshToken, strict);

    expect(await outcome(present(user.refreshToken, strict))).toBe('401 refresh_reused');
  });

  it('ends nothing for a token that Monban did not sign', async () => {
    const user = await monban.signUp();
    const [header, payload, signature] = user.refreshToken.split('.');
    const encode = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
    const forged = [
      `${header}.${payload}.${[...signature].reverse().join('')}`,
      `${header}.${encode({ ...decodeJwt(user.refreshToken), refresh_counter: -1 })}.${signature}`,
      `${encode({ ...JSON.parse(atob(header)), alg: 'none' })}.${payload}.`,
      `${encode(null)}.${payload}.${signature}`,
      user.accessToken,
      'nonsense',
    ];

    expect(tally(await Promise.all(forged.map((token) => present(token))))).toEqual({
      '401 refresh_invalid': 6,
    });
    expect(await outcome(present(user.refreshToken))).toBe('200');
  });

  it('stops after auth.refresh.maxCount rotations, but not in the middle of a race', async () => {
    const server = await start({ 'auth.refresh.maxCount': 2 });
    const user = await server.signUp();
    const second = await rotate(user.refreshToken, server);
    const racing = await inParallel(5, () => rotate(second.refreshToken, server));

    expect(await outcome(present(racing[0].refreshToken, server))).toBe('401 refresh_invalid');
  });

  it('refuses a token past auth.refresh.ttl', async () => {
    const server = await start({ 'auth.refresh.ttl': 1 });
    const user = await server.signUp();
    await server.db.query('SELECT pg_sleep(1.1)');

    expect(await outcome(present(user.refreshToken, server))).toBe('401 refresh_invalid');
  });

  it('audits a changed browser and lets it through', async () => {
    const user = await monban.signUp({}, { 'user-agent': 'Browser/1' });
    await succeeded(user.post('/auth/refresh'));
    await succeeded(user.post('/auth/refresh', {}, { 'user-agent': 'Browser/2' }));

    expect(await monban.events(user, 'refresh')).toMatchObject([
      { reason: null },
      { outcome: 'success', reason: 'client_changed', details: { changed: ['ua'] } },
    ]);
  });

  it.each([
    ['auto', { program: true, page: false, cookie: false }],
    ['always', { program: true, page: true, cookie: true }],
    ['never', { program: false, page: false, cookie: false }],
  ])('puts the token in the body as inBody=%s says', async (inBody, expected) => {
    const server = await start({ 'auth.refresh.inBody': inBody });
    const program = await server.signUp();
    const page = await server.signUp({}, { origin: 'http://localhost:3000' });
    const hasToken = ({ tokens }) => 'refreshToken' in tokens;

    expect({
      program: hasToken(program.auth),
      page: hasToken(page.auth),
      cookie: hasToken(await succeeded(program.post('/auth/refresh'))),
    }).toEqual(expected);
  });
});
