import { jest } from '@jest/globals';
import bcrypt from 'bcrypt';
import fc from 'fast-check';
import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  outcomeOf,
  PASSWORD,
  succeeded,
  until,
  useMonban,
  useServers,
} from '../support/index.js';

afterEach(() => jest.restoreAllMocks());

describe.each(METHODS)('passwords (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const start = useServers({ 'auth.method': method });
  const hashOf = async (server, { userId }) =>
    (await server.db.query('SELECT * FROM monban.credentials WHERE user_id = $1', userId))[0]
      .password_hash;

  describe('signing in', () => {
    it.each(['usernameOrEmail', 'email', 'username'])('takes the account in %s', async (field) => {
      const user = await monban.signUp({ username: `by-${field}` });
      const name = field === 'email' ? user.email : `by-${field}`;
      const auth = await succeeded(
        monban.client().post('/auth/login', { [field]: name, password: PASSWORD }),
      );

      expect(auth.user.userId).toBe(user.userId);
      expect(auth.session.id).not.toBe(user.sessionId);
    });

    it('needs an account to be named', async () => {
      const response = monban.client().post('/auth/login', { password: PASSWORD });
      expect(await outcome(response)).toBe('400 validation_failed');
    });

    it('answers an unknown account, a wrong password and a deactivated user alike', async () => {
      const [user, inactive] = [await monban.signUp(), await monban.signUp()];
      await monban.db.query(
        'UPDATE monban.users SET is_active = false WHERE id = $1',
        inactive.userId,
      );
      const answerTo = async (email, password) => {
        const { status, body, headers } = await monban
          .client({ 'x-request-id': 'same' })
          .login(email, password);
        return { status, body, headers: { ...headers, date: null } };
      };

      const wrong = await answerTo(user.email, 'not the password');
      expect(outcomeOf(wrong)).toBe('401 invalid_credentials');
      expect(await answerTo(newEmail(), PASSWORD)).toEqual(wrong);
      expect(await answerTo(inactive.email, PASSWORD)).toEqual(wrong);
    });

    it('does the same hashing work for an unknown account, a weak hash and a current one', async () => {
      const server = await start();
      const weak = await server.signUp();
      await server.restart({ 'auth.password.cost': 7 });
      const current = await server.signUp();
      const spies = [jest.spyOn(bcrypt, 'hash'), jest.spyOn(bcrypt, 'compare')];

      for (const email of [newEmail(), weak.email, current.email]) {
        for (const spy of spies) spy.mockClear();
        await server.client().login(email, 'not the password');
        // The library calls itself again with a callback; those calls are the same work.
        const calls = spies.flatMap((spy) => spy.mock.calls).filter((call) => call.length === 2);
        const rounds = calls.map(([, salt]) => 2 ** Number(salt.slice(4, 6)));
        expect(rounds.reduce((sum, each) => sum + each, 0)).toBe(2 ** 7);
      }
    });

    it('upgrades a hash to the configured cost, and signs nobody out for it', async () => {
      const server = await start();
      const user = await server.signUp();
      await server.restart({ 'auth.password.cost': 6 });

      await inParallel(4, () => server.signIn(user.email));

      expect(await hashOf(server, user)).toMatch(/^\$2b\$06\$/);
      expect(await bcrypt.compare(PASSWORD, await hashOf(server, user))).toBe(true);
      expect(await outcome(user.get('/users/me'))).toBe('200');
    });

    it('answers 503 when too many hashes are waiting, and serves other requests meanwhile', async () => {
      const server = await start({ 'auth.password.cost': 10, 'auth.password.maxQueue': 1 });
      const user = await server.signUp();
      const flood = inParallel(20, () => server.client().login(user.email));

      expect(await outcome(user.get('/users/me'))).toBe('200');
      const responses = await flood;
      expect(new Set(responses.map(outcomeOf))).toEqual(new Set(['200', '503 overloaded']));
      expect(responses.find(({ status }) => status === 503).headers['retry-after']).toBe('2');
    });
  });

  it('signs a bystander in while another address fills the queue', async () => {
    const server = await start({
      'auth.password.cost': 11,
      'auth.password.maxQueue': 4,
      trustProxy: 1,
    });
    const user = await server.signUp();
    const flood = Array.from({ length: 12 }, () =>
      server.client({ 'x-forwarded-for': '203.0.113.9' }).login(newEmail()),
    );

    expect(await outcome(Promise.race(flood))).toBe('503 overloaded');
    expect(await outcome(server.client().login(user.email))).toBe('200');
    await Promise.all(flood);
  });

  describe('every byte counts', () => {
    it.each([
      ['72 bytes', 'a'.repeat(72), 'a'.repeat(73)],
      ['73 bytes', 'a'.repeat(73), 'a'.repeat(72)],
      ['Japanese past 72 bytes', `${'門'.repeat(24)}番`, `${'門'.repeat(24)}前`],
      ['1,024 emoji', '🔑'.repeat(1024), `${'🔑'.repeat(1023)}🔒`],
      ['a space at the end', 'password ', 'password'],
      ['capitals', 'Password', 'password'],
    ])('with %s', async (_, password, other) => {
      const { email } = await monban.signUp({ password });

      expect(await outcome(monban.client().login(email, other))).toBe('401 invalid_credentials');
      expect(await outcome(monban.client().login(email, password))).toBe('200');
    });

    it('with any text, whichever way its accents are composed', async () => {
      const text = fc.string({ unit: 'grapheme', minLength: 12, maxLength: 100, size: 'max' });
      const property = fc.asyncProperty(text, async (password) => {
        const { email } = await monban.signUp({ password });
        expect(await outcome(monban.client().login(email, `${password}x`))).toBe(
          '401 invalid_credentials',
        );
        expect(await outcome(monban.client().login(email, password.normalize('NFD')))).toBe('200');
      });
      await fc.assert(property, { seed: 7520, numRuns: 15 });
    });

    it('but full-width letters are the same as plain ones', async () => {
      const { email } = await monban.signUp({ password: 'ｐａｓｓｗｏｒｄ１' });
      expect(await outcome(monban.client().login(email, 'password1'))).toBe('200');
    });
  });

  describe('changing the password', () => {
    const change = (user, newPassword, currentPassword = PASSWORD) =>
      user.put('/users/me/password', { currentPassword, newPassword });

    it('ends the other sessions and keeps this one', async () => {
      const user = await monban.signUp();
      const other = await monban.signIn(user.email);

      expect(await outcome(change(user, 'a new password'))).toBe('204');

      expect(await outcome(user.get('/users/me'))).toBe('200');
      expect((await other.get('/users/me')).body).toMatchObject({
        code: 'session_revoked',
        reason: 'password_changed',
      });
      expect(await outcome(monban.client().login(user.email))).toBe('401 invalid_credentials');
      expect(await outcome(monban.client().login(user.email, 'a new password'))).toBe('200');
    });

    it('changes nothing for a wrong current password or a short new one', async () => {
      const user = await monban.signUp();
      const other = await monban.signIn(user.email);

      expect(await outcome(change(user, 'a new password', 'wrong'))).toBe(
        '401 invalid_credentials',
      );
      expect(await outcome(change(user, 'short'))).toBe('400 validation_failed');

      expect(await outcome(other.get('/users/me'))).toBe('200');
      expect(await outcome(monban.client().login(user.email))).toBe('200');
    });

    it('lets one of several parallel changes win', async () => {
      const user = await monban.signUp();
      const devices = await inParallel(5, () => monban.signIn(user.email));
      const responses = await Promise.all(
        devices.map((device, i) => change(device, `password ${i}`)),
      );

      const winners = responses.flatMap(({ status }, i) => (status === 204 ? [i] : []));
      expect(winners).toHaveLength(1);
      expect(await outcome(monban.client().login(user.email, `password ${winners[0]}`))).toBe(
        '200',
      );
    });

    it('refuses a sign-in that checked the old password just before the change', async () => {
      const user = await monban.signUp();
      const release = await monban.db.hold(
        'SELECT FROM monban.users WHERE id = $1 FOR UPDATE',
        user.userId,
      );
      const changing = change(user, 'a new password');
      await until(async () => (await monban.db.blocked()) === 1);
      const late = monban.client().login(user.email);
      await until(async () => (await monban.db.blocked()) === 2);
      await release();

      expect(await outcome(changing)).toBe('204');
      expect(await outcome(late)).toBe('401 invalid_credentials');
    });

    it('does not let a slow change finish after its session was ended', async () => {
      const user = await monban.signUp();
      const thief = await monban.signIn(user.email);
      const release = await monban.db.hold(
        'SELECT FROM monban.users WHERE id = $1 FOR NO KEY UPDATE',
        user.userId,
      );
      const changing = change(thief, 'the thief’s password');
      await until(() => monban.db.blocked());
      await succeeded(user.delete(`/users/me/sessions/${thief.sessionId}`));
      await release();

      expect(await outcome(changing)).toBe('401 session_revoked');
      expect(await outcome(thief.get('/users/me'))).toBe('401 session_revoked');
      expect(await outcome(monban.client().login(user.email))).toBe('200');
    });
  });
});
