import { jest } from '@jest/globals';
import axios from 'axios';
import {
  inParallel,
  METHODS,
  newEmail,
  PASSWORD,
  until,
  useMonban,
  useServers,
} from '../support/index.js';
import { Network, problem, usePages } from './support.js';

const REFRESH = 'POST /auth/refresh';
const FAULTS = [
  ['a network error', () => Promise.reject(new TypeError('Failed to fetch'))],
  ['429', problem(429, 'rate_limited')],
  ['503', problem(503, 'unavailable')],
  ['a proxy’s 502 page', async () => new Response('<h1>Bad gateway</h1>', { status: 502 })],
  ['a proxy’s 401 page', async () => new Response('<h1>Log in to the Wi-Fi</h1>', { status: 401 })],
  ['a portal’s 200 page', async () => new Response('<h1>Welcome</h1>')],
];

afterEach(() => jest.restoreAllMocks());

describe.each(METHODS)('the browser client (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const start = useServers({ 'auth.method': method });
  const open = usePages();

  describe('signing in and out', () => {
    it('starts out loading, finds nobody, and signs in by password', async () => {
      const user = await monban.signUp();
      const { auth, statuses } = open(monban);

      expect(await auth.ready).toMatchObject({ status: 'signed-out', reason: null });
      await expect(
        auth.signIn({ usernameOrEmail: user.email, password: 'wrong' }),
      ).rejects.toMatchObject({ code: 'invalid_credentials', status: 401 });
      await auth.signIn({ usernameOrEmail: user.email, password: PASSWORD });

      expect(statuses).toEqual(['loading', 'signed-out', 'signed-in']);
      expect(auth.getState()).toMatchObject({
        user: { userId: user.userId },
        currentTenant: { tenantId: user.tenantId },
        roles: ['ROLE_TENANT_ADMIN'],
        licenses: [],
      });
      expect(JSON.stringify(auth.getState())).not.toMatch(/token/i);
    });

    it('signs in by a mailed code, and hands out no token', async () => {
      const { email } = await monban.signUp();
      const { auth } = open(monban);
      await auth.requestCode(email);

      expect(
        await auth.verifyCode({ email, otpCode: (await monban.inbox.next(email)).code }),
      ).toEqual({});
      expect(auth.getState()).toMatchObject({ status: 'signed-in', session: { amr: ['otp'] } });
    });

    it('restores the state after a reload without passing through signed-out', async () => {
      const { network, userId } = await open.signedIn(monban);
      const reloaded = open(monban, network);

      expect((await reloaded.auth.request('GET', '/probe')).currentUser.userId).toBe(userId);
      expect(reloaded.statuses).toEqual(['loading', 'signed-in']);
      expect(network.count(REFRESH)).toBe(1);
      await until(() => network.count('GET /users/me'));
    });

    it('keeps trying to restore while the server is away', async () => {
      const { network } = await open.signedIn(monban);
      network.once('GET /auth/csrf', FAULTS[0][1]);
      const { auth, statuses } = open(monban, network);

      await until(() => auth.getState().isUnreachable);
      await auth.ready;
      expect(statuses).toEqual(['loading', 'signed-in']);
    });

    it('logs out for good, and says so if the server could not be told', async () => {
      const { auth, network } = await open.signedIn(monban);
      network.once('POST /auth/logout', FAULTS[0][1]);
      await expect(auth.logout()).rejects.toMatchObject({ code: 'network' });
      expect(auth.getState().status).toBe('signed-in');

      await auth.logout();
      expect(auth.getState()).toMatchObject({ status: 'signed-out', reason: 'logout', user: null });
      expect((await open(monban, network).auth.ready).status).toBe('signed-out');
    });

    it('is not signed back in by a refresh that lands after logout', async () => {
      const { auth, network, statuses } = await open.signedIn(monban);
      const held = network.delay(REFRESH);
      const refreshing = auth.refresh();
      await held.answered;
      await auth.logout();
      held.release();
      await refreshing;

      expect(statuses.slice(-2)).toEqual(['signed-in', 'signed-out']);
    });

    it.each(['call', 'refresh'])(
      'learns from its next %s that an admin ended the session',
      async (next) => {
        const { auth, userId } = await open.signedIn(monban);
        await (await monban.admin()).post(`/admin/users/${userId}/logout-all`);
        await (next === 'call' ? auth.fetch('/probe') : auth.refresh());

        expect(auth.getState()).toMatchObject({ status: 'signed-out', reason: 'admin_logout' });
      },
    );

    it('lets a listener call the client, and survives one that throws', async () => {
      const { auth } = open(monban);
      const errors = jest.spyOn(console, 'error').mockImplementation(() => {});
      const tenants = new Promise((resolve) => {
        auth.subscribe(() => {
          throw new Error('A careless listener');
        });
        const stop = auth.subscribe(async ({ user }) => {
          if (!user) return;
          stop();
          await auth.refresh();
          resolve(await auth.getTenants());
        });
      });
      await auth.signUp({ email: newEmail(), password: PASSWORD });

      expect(await tenants).toMatchObject([{ role: 'ROLE_TENANT_ADMIN' }]);
      expect(errors).toHaveBeenCalled();
    });
  });

  describe('fetch', () => {
    it('shares one refresh among parallel requests, and repeats each with its body', async () => {
      const { auth, network } = await open.signedIn(monban);
      for (let i = 0; i < 5; i++) network.once('PATCH /users/me', problem(401, 'token_expired'));
      const names = await inParallel(5, async (i) => {
        const body = new Blob([JSON.stringify({ firstName: `Name ${i}` })]).stream();
        const init = {
          method: 'PATCH',
          headers: { 'content-type': 'application/json' },
          body,
          duplex: 'half',
        };
        return (await (await auth.fetch('/users/me', init)).json()).firstName;
      });

      expect(names).toEqual([0, 1, 2, 3, 4].map((i) => `Name ${i}`));
      expect(network.count(REFRESH)).toBe(1);
    });

    it.each([
      [401, 'token_expired'],
      [403, 'csrf_failed'],
    ])('tries only once more after %i %s', async (status, code) => {
      const { auth, network } = await open.signedIn(monban);
      for (let i = 0; i < 3; i++) network.once('POST /probe', problem(status, code));

      expect((await auth.fetch('/probe', { method: 'POST' })).status).toBe(status);
      expect([network.count('POST /probe'), auth.getState().status]).toEqual([2, 'signed-in']);
    });

    it('fetches a new CSRF token when its own is refused', async () => {
      const { auth, network, email } = await open.signedIn(monban);
      await open(monban, network).auth.signIn({ usernameOrEmail: email, password: PASSWORD });

      expect((await auth.fetch('/probe', { method: 'POST' })).status).toBe(201);
      await auth.refresh();
      expect(auth.getState().status).toBe('signed-in');
    });

    it.each(FAULTS)('is not signed out by %s', async (_, fault) => {
      const { auth, network, statuses } = await open.signedIn(monban);
      network.once('GET /probe', fault);
      await expect(auth.request('GET', '/probe')).rejects.toMatchObject({ name: 'AuthError' });
      network.once('GET /probe', problem(401, 'token_expired'));
      network.once(REFRESH, fault);
      await expect(auth.fetch('/probe')).rejects.toMatchObject({ name: 'AuthError' });

      expect((await auth.fetch('/probe')).status).toBe(200);
      expect(statuses.at(-1)).toBe('signed-in');
    });

    it('is not signed out by a lost answer to a refresh, or by a wrong current password', async () => {
      const { auth, network } = await open.signedIn(monban);
      const before = network.jar.cloneSync();
      network.once(REFRESH, (pass) => pass().then(FAULTS[0][1]));
      await expect(auth.refresh()).rejects.toMatchObject({ code: 'network' });
      network.jar = before;
      await auth.refresh();
      const change = auth.request('PUT', '/users/me/password', {
        currentPassword: 'wrong',
        newPassword: PASSWORD,
      });

      await expect(change).rejects.toMatchObject({ code: 'invalid_credentials' });
      expect(auth.getState().status).toBe('signed-in');
    });

    it('signs requests for the configured origins only', async () => {
      const { auth, network, tenantId } = await open.signedIn(monban, {
        origins: ['https://api.example.com'],
      });
      const headersFor = async (url) => {
        network.once('GET /data', async () => new Response());
        await auth.fetch(url);
        return Object.fromEntries(network.requests.at(-1).headers);
      };

      expect(await headersFor('https://api.example.com/data')).toEqual({
        'x-tenant-id': tenantId,
        [method === 'jwt' ? 'authorization' : 'x-csrf-token']: expect.any(String),
      });
      for (const url of [
        'https://api.example.com.evil.example/data',
        'http://api.example.com/data',
        '//evil.example/data',
      ]) {
        expect(await headersFor(url)).toEqual({});
      }
    });

    it('never repeats a request as another user', async () => {
      const { auth, network } = await open.signedIn(monban);
      const other = await monban.signUp();
      await open(monban, network).auth.signIn({ usernameOrEmail: other.email, password: PASSWORD });
      network.once('POST /probe', problem(401, 'token_expired'));

      expect((await auth.fetch('/probe', { method: 'POST' })).status).toBe(401);
      expect([network.count('POST /probe'), auth.getState().user.userId]).toEqual([
        1,
        other.userId,
      ]);
    });

    it.each([0, 2])(
      'sends no write for a user who has been replaced, %i days ago, from another origin',
      async (days) => {
        const { auth, network, tenantId } = await open.signedIn(monban);
        const other = await monban.member(tenantId);
        const elsewhere = open(monban, network).auth;
        await elsewhere.ready;
        await elsewhere.logout();
        await elsewhere.signIn({ usernameOrEmail: other.email, password: PASSWORD, tenantId });
        jest.spyOn(Date, 'now').mockReturnValue(Date.now() + days * 86_400_000);

        await expect(
          auth.request('PATCH', '/users/me', { firstName: 'Mine' }),
        ).rejects.toMatchObject({ name: 'AuthError' });
        expect(auth.getState().user).toMatchObject({ userId: other.userId, firstName: null });
      },
    );

    it('carries on when the user has signed out and in again from another origin', async () => {
      const { auth, network, email, statuses } = await open.signedIn(monban);
      const elsewhere = open(monban, network).auth;
      await elsewhere.ready;
      await elsewhere.logout();
      await elsewhere.signIn({ usernameOrEmail: email, password: PASSWORD });

      expect((await auth.fetch('/probe', { method: 'POST' })).status).toBe(201);
      expect(statuses).toEqual(['loading', 'signed-out', 'signed-in']);
    });

    it('serves as axios’s fetch', async () => {
      const { auth, network } = await open.signedIn(monban);
      const api = axios.create({
        baseURL: monban.url,
        adapter: 'fetch',
        env: { fetch: auth.fetch },
      });
      network.once('PATCH /users/me', problem(401, 'token_expired'));

      expect((await api.patch('/users/me', { firstName: 'Axios' })).data.firstName).toBe('Axios');
    });
  });

  describe('tenants', () => {
    async function inSecondTenant() {
      const [page, { tenantId }] = [await open.signedIn(monban), await monban.signUp()];
      await monban.join(page, tenantId, 'ROLE_VIEWER');
      await page.auth.switchTenant(tenantId);
      const remove = () =>
        monban.db.query(
          `DELETE FROM monban.memberships WHERE user_id = $1 AND role = 'ROLE_VIEWER'`,
          page.userId,
        );
      return { ...page, second: tenantId, remove };
    }

    it('switches, and reads licences into the state', async () => {
      const { auth, second } = await inSecondTenant();
      await monban.db.query(
        `INSERT INTO monban.licenses (tenant_id, application_id, tier) VALUES ($1, 'notes', 'basic')`,
        second,
      );
      await auth.getLicenses();

      expect(auth.getState()).toMatchObject({
        currentTenant: { tenantId: second },
        roles: ['ROLE_VIEWER'],
        licenses: [{ applicationId: 'notes' }],
      });
    });

    it('follows with a read when the user has lost the tenant', async () => {
      const { auth, tenantId, remove } = await inSecondTenant();
      await remove();

      expect((await auth.request('GET', '/probe')).currentTenant.tenantId).toBe(tenantId);
    });

    it('never lets a write land in another tenant', async () => {
      const { auth, tenantId, remove } = await inSecondTenant();
      await remove();

      await expect(auth.request('POST', '/probe')).rejects.toMatchObject({
        code: 'tenant_changed',
      });
      expect(auth.getState().currentTenant.tenantId).toBe(tenantId);
    });
  });

  describe('time', () => {
    it('refreshes first when it wakes from a long sleep', async () => {
      const { auth, network } = await open.signedIn(monban);
      jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * 86_400_000);

      expect((await auth.fetch('/probe')).status).toBe(200);
      expect(network.calls).toEqual([REFRESH, 'GET /probe']);
    });

    it('warns, goes idle, and leaves it to the next call to find out whether the session has ended', async () => {
      const server = await start({ 'auth.session.idleTtl': 2 });
      const [kept, lost] = [await open.signedIn(server), await open.signedIn(server)];
      const warnings = [];
      lost.auth.onSessionEnding((ending) =>
        warnings.push({ ...ending, status: lost.auth.getState().status }),
      );
      await server.db.query(
        `UPDATE monban.sessions SET idle_expires_at = CASE WHEN user_id = $1 THEN now() + '1 hour' ELSE now() END`,
        kept.userId,
      );
      await until(() => lost.auth.getState().status === 'idle');

      expect(warnings).toEqual([
        { endsAt: expect.any(Date), canExtend: true, status: 'signed-in' },
      ]);
      expect((await kept.auth.fetch('/probe')).status).toBe(200);
      expect(kept.statuses.slice(-2)).toEqual(['idle', 'signed-in']);
      expect((await lost.auth.fetch('/probe')).status).toBe(401);
      expect(lost.auth.getState()).toMatchObject({ status: 'signed-out', reason: 'expired' });
    });

    it('says when the end cannot be put off', async () => {
      const server = await start({ 'auth.session.maxTtl': 60 });
      const { auth } = open(server, new Network());
      const ending = new Promise((resolve) => auth.onSessionEnding(resolve));
      await auth.signUp({ email: newEmail(), password: PASSWORD });

      expect((await ending).canExtend).toBe(false);
    });
  });
});
