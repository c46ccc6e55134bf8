import { randomUUID } from 'node:crypto';
import { jest } from '@jest/globals';
import {
  inParallel,
  METHODS,
  outcome,
  succeeded,
  until,
  useMonban,
  useServers,
} from '../support/index.js';

const ALL_BUT_DATE = ['Timeout', 'Interval', 'Immediate']
  .flatMap((timer) => [`set${timer}`, `clear${timer}`])
  .concat('hrtime', 'nextTick', 'performance', 'queueMicrotask');

afterEach(() => jest.useRealTimers());

describe.each(METHODS)('sessions (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const start = useServers({ 'auth.method': method });
  const change = (user, assignments) =>
    monban.db.query(`UPDATE monban.sessions SET ${assignments} WHERE id = $1`, user.sessionId);
  const sessionOf = async (user) => (await succeeded(user.get('/auth/me'))).session;

  describe('refreshing', () => {
    it('renews the same session, and ignores a stale Authorization header', async () => {
      const user = await monban.signUp();
      const before = user.auth.session;
      await change(user, `idle_expires_at = now() + '1 hour'`);

      const auth = await succeeded(
        user.post('/auth/refresh', undefined, { authorization: 'Bearer stale' }),
      );
      expect(Math.round(auth.sessionEndsIn / 3600)).toBe(14 * 24);

      const after = await sessionOf(user);
      expect(after).toMatchObject({
        id: before.id,
        createdAt: before.createdAt,
        expiresAt: before.expiresAt,
      });
      expect(Date.parse(after.idleExpiresAt)).toBeGreaterThanOrEqual(
        Date.parse(before.idleExpiresAt),
      );
    });

    it('is refused without a credential, or for another client', async () => {
      const user = await monban.signUp();

      expect(await outcome(monban.client().post('/auth/refresh'))).toBe('401 refresh_invalid');
      expect(await outcome(user.post('/auth/refresh', { clientId: 'other' }))).toBe(
        '401 refresh_invalid',
      );
      expect(await outcome(user.post('/auth/refresh', { clientId: 'monban' }))).toBe('200');
    });

    it.each([
      ['account', ['200', '403 forbidden', '403 forbidden']],
      ['admin', ['403 forbidden', '200', '403 forbidden']],
      ['api', ['403 forbidden', '403 forbidden', '200']],
      ['api account', ['200', '403 forbidden', '200']],
    ])('narrows the scope to "%s" until the next refresh', async (scope, expected) => {
      const admin = await monban.admin();
      const { userId } = await monban.signUp();
      const reach = async () => [
        await outcome(admin.get('/users/me')),
        await outcome(admin.post(`/admin/users/${userId}/logout-all`)),
        await outcome(admin.get('/probe')),
      ];

      await succeeded(admin.post('/auth/refresh', { scope }));
      expect(await reach()).toEqual(expected);
      await succeeded(admin.post('/auth/refresh'));
      expect(await reach()).toEqual(['200', '200', '200']);
    });

    it('never widens the scope, not even through a tenant switch', async () => {
      const user = await monban.signUp();
      expect(await outcome(user.post('/auth/refresh', { scope: 'api root' }))).toBe(
        '400 validation_failed',
      );

      await succeeded(user.post('/auth/refresh', { scope: 'account' }));
      await succeeded(user.post('/auth/switch-tenant', { tenantId: user.tenantId }));
      expect(await outcome(user.get('/probe'))).toBe('403 forbidden');
    });
  });

  describe('logging out', () => {
    it('ends this session only, for every copy of its credentials, and clears the cookies', async () => {
      const user = await monban.signUp();
      const [copy, phone] = [user.copy(), await monban.signIn(user.email)];

      expect(await outcome(user.post('/auth/logout'))).toBe('204');

      expect(
        ['monban_refresh', 'monban_session', 'XSRF-TOKEN'].filter((name) => user.cookie(name)),
      ).toEqual([]);
      expect((await copy.get('/users/me')).body).toMatchObject({
        code: 'session_revoked',
        reason: 'logout',
      });
      expect(await outcome(copy.post('/auth/refresh'))).toBe('401 session_revoked');
      expect(await outcome(phone.get('/users/me'))).toBe('200');
    });

    it('works by the cookie alone, beside a useless Authorization header', async () => {
      const user = await monban.signUp();
      const copy = user.copy();
      await succeeded(user.post('/auth/logout', undefined, { authorization: 'Bearer nonsense' }));

      expect(await outcome(copy.get('/users/me'))).toBe('401 session_revoked');
    });

    it('answers 204 to someone who is not signed in, and then touches no cookie', async () => {
      const user = await monban.signUp();
      const stale = user.copy();
      await user.post('/auth/logout');
      const anonymous = await monban.client().post('/auth/logout');

      expect([anonymous.status, anonymous.headers['set-cookie']]).toEqual([204, undefined]);
      expect(
        await outcome(stale.post('/auth/logout', undefined, { 'x-csrf-token': undefined })),
      ).toBe('204');
    });

    it('holds against refreshes that race with it', async () => {
      const user = await monban.signUp();
      const tabs = Array.from({ length: 10 }, () => user.copy());
      await inParallel(11, (i) =>
        i === 3 ? user.post('/auth/logout') : tabs.at(i - 1).post('/auth/refresh'),
      );

      for (const tab of tabs) {
        expect(await outcome(tab.get('/users/me'))).toBe('401 session_revoked');
        expect(await outcome(tab.post('/auth/refresh'))).toBe('401 session_revoked');
      }
    });

    it('holds against a refresh that was admitted before it and finishes after it', async () => {
      const user = await monban.signUp();
      const commitLogout = await monban.db.hold(
        `UPDATE monban.sessions SET ended_at = now(), end_reason = 'logout' WHERE id = $1`,
        user.sessionId,
      );
      const slow = user.post('/auth/refresh');
      await until(() => monban.db.blocked());
      await commitLogout();

      expect(await outcome(slow)).toBe('401 session_revoked');
      expect(await outcome(user.get('/users/me'))).toBe('401 session_revoked');
    });
  });

  describe('the device list', () => {
    it('shows live sessions, the current one first', async () => {
      const laptop = await monban.signUp({}, { 'user-agent': 'Laptop/1' });
      const phone = await monban.signIn(laptop.email, { deviceId: 'My phone' });
      await (await monban.signIn(laptop.email)).post('/auth/logout');

      expect((await laptop.get('/users/me/sessions')).body).toMatchObject([
        {
          id: laptop.sessionId,
          current: true,
          userAgent: 'Laptop/1',
          ip: '127.0.0.0/24',
          amr: ['pwd'],
        },
        { id: phone.sessionId, current: false, deviceId: 'My phone' },
      ]);
    });

    it('signs out one’s own device, and nobody else’s', async () => {
      const [user, other] = [await monban.signUp(), await monban.signUp()];
      const phone = await monban.signIn(user.email);

      for (const id of [other.sessionId, randomUUID(), 'not-an-id']) {
        expect(await outcome(user.delete(`/users/me/sessions/${id}`))).toBe('404 not_found');
      }
      expect(await outcome(user.delete(`/users/me/sessions/${phone.sessionId}`))).toBe('204');
      expect(await outcome(phone.get('/users/me'))).toBe('401 session_revoked');
      expect(await outcome(other.get('/users/me'))).toBe('200');
    });

    it('signs out everywhere, and a sign-in in the same second still counts', async () => {
      const user = await monban.signUp();
      const phone = await monban.signIn(user.email);

      expect((await user.post('/users/me/logout-all')).body).toEqual({ revoked: 2 });
      const again = await monban.signIn(user.email);

      expect(await outcome(user.get('/users/me'))).toBe('401 session_revoked');
      expect(await outcome(phone.get('/users/me'))).toBe('401 session_revoked');
      expect(await outcome(again.get('/users/me'))).toBe('200');
    });
  });

  describe('lifetime', () => {
    it('ends after the idle time', async () => {
      const user = await monban.signUp();
      await change(user, 'idle_expires_at = now()');

      expect((await user.get('/users/me')).body).toMatchObject({
        code: 'session_revoked',
        reason: 'expired',
      });
      expect(await outcome(user.post('/auth/refresh'))).toBe('401 session_revoked');
    });

    it('is extended by use, with only an occasional write', async () => {
      const user = await monban.signUp();
      await change(
        user,
        `last_seen_at = now() - interval '1 day', idle_expires_at = now() + '1 hour'`,
      );
      const soon = Date.now() + 86_400_000;

      await until(async () => Date.parse((await sessionOf(user)).idleExpiresAt) > soon);
      const extended = await sessionOf(user);
      await inParallel(20, () => user.get('/users/me'));
      expect(await sessionOf(user)).toEqual(extended);
    });

    it('is never extended past auth.session.maxTtl', async () => {
      const server = await start({ 'auth.session.maxTtl': '1h' });
      const user = await server.signUp();
      const { session } = await succeeded(user.post('/auth/refresh'));

      expect(Date.parse(session.expiresAt) - Date.parse(session.createdAt)).toBe(3_600_000);
      expect(session.idleExpiresAt).toBe(session.expiresAt);
    });

    it('ends with the user’s deactivation, and nothing issues a credential after it', async () => {
      const user = await monban.signUp();
      await monban.db.query('UPDATE monban.users SET is_active = false WHERE id = $1', user.userId);

      expect((await user.get('/users/me')).body).toMatchObject({
        code: 'session_revoked',
        reason: 'deactivated',
      });
      expect(await outcome(user.post('/auth/refresh'))).toBe('401 session_revoked');
      expect(await outcome(user.post('/auth/switch-tenant', { tenantId: user.tenantId }))).toBe(
        '401 session_revoked',
      );
    });

    it.each([200, -200])(
      'does not end early when the server’s clock is %i days off',
      async (days) => {
        jest.useFakeTimers({ now: Date.now() + days * 86_400_000, doNotFake: ALL_BUT_DATE });
        const user = await monban.signUp();
        const retry = user.copy();

        expect(await outcome(user.get('/users/me'))).toBe('200');
        expect(await outcome(user.post('/auth/refresh'))).toBe('200');
        expect(await outcome(retry.post('/auth/refresh'))).toBe('200');
      },
    );

    it.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])(
      'is the same with the database in %s',
      async (zone) => {
        const server = await start({ 'auth.session.idleTtl': '1h' });
        await server.db.query(`ALTER DATABASE ${server.db.name} SET timezone = '${zone}'`);
        await server.restart();
        const { idleExpiresAt } = await sessionOf(await server.signUp());

        expect(Math.round((Date.parse(idleExpiresAt) - Date.now()) / 600_000)).toBe(6);
      },
    );
  });
});
