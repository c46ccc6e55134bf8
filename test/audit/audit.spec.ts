import { createHash } from 'node:crypto';
import {
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  SECRET,
  useMonban,
  useServers,
} from '../support/index.js';

describe.each(METHODS)('the audit log (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, trustProxy: 1 });
  const start = useServers({ 'auth.method': method });
  const lastEvent = async () =>
    (await monban.db.query('SELECT * FROM monban.audit_events ORDER BY id DESC LIMIT 1'))[0];

  it('tells a user’s whole story', async () => {
    const user = await monban.signUp();
    await user.login(user.email, 'wrong');
    await user.post('/auth/refresh');
    await user.post('/auth/refresh', { clientId: 'other' });
    await user.post('/auth/switch-tenant', { tenantId: user.tenantId });
    await user.post('/auth/switch-tenant', { tenantId: user.userId });
    await user.put('/users/me/password', {
      currentPassword: 'wrong',
      newPassword: 'a new password',
    });
    await user.put('/users/me/password', {
      currentPassword: PASSWORD,
      newPassword: 'a new password',
    });
    const stale = user.copy();
    await user.post('/auth/logout');
    await stale.post('/auth/refresh');

    const events = await monban.db.query(
      'SELECT * FROM monban.audit_events WHERE user_id = $1 ORDER BY id',
      user.userId,
    );
    expect(events.map(({ type, outcome, reason }) => [type, outcome, reason])).toEqual([
      ['user_created', 'success', null],
      ['tenant_created', 'success', null],
      ['login', 'success', null],
      ['login', 'failure', 'wrong_password'],
      ['refresh', 'success', null],
      ['refresh', 'failure', 'client_mismatch'],
      ['tenant_switched', 'success', null],
      ['tenant_switched', 'failure', 'not_a_member'],
      ['password_changed', 'failure', 'wrong_password'],
      ['password_changed', 'success', null],
      ['logout', 'success', null],
      ['refresh', 'failure', 'logout'],
    ]);
    expect(events.at(-2)).toMatchObject({ actor_id: user.userId, session_id: user.sessionId });
  });

  it('carries the method, request id, browser and device, with the address and email masked', async () => {
    const user = await monban.signUp({ email: 'masked@example.com' });
    const client = monban.client({ 'user-agent': 'Browser/1', 'x-forwarded-for': '203.0.113.77' });
    const { headers } = await client.login(user.email, PASSWORD, { deviceId: 'kiosk' });

    expect(await lastEvent()).toMatchObject({
      type: 'login',
      user_id: user.userId,
      tenant_id: user.tenantId,
      session_id: client.sessionId,
      auth_method: method,
      request_id: headers['x-request-id'],
      user_agent: 'Browser/1',
      masked_email: 'm***@example.com',
      masked_ip: '203.0.113.0/24',
      details: { amr: ['pwd'], deviceId: 'kiosk' },
    });
  });

  it('lets attempts on one address be found by a keyed hash', async () => {
    const email = newEmail();
    const attempt = async (name, ip) => {
      await monban.client({ 'x-forwarded-for': ip }).login(name);
      return lastEvent();
    };
    const first = await attempt(email, '2001:db8:1:2::5');
    const second = await attempt(email.toUpperCase(), '2001:db8:1:2::6');

    expect(first).toMatchObject({
      reason: 'unknown_account',
      masked_ip: '2001:db8:1::/48',
      email_hash: second.email_hash,
    });
    expect(first.ip_hash).not.toBe(second.ip_hash);
    expect(first.email_hash).not.toBe(createHash('sha256').update(email).digest('base64url'));
  });

  it('commits a change together with its event, or not at all', async () => {
    const server = await start();
    const user = await server.signUp();
    await server.db.query('ALTER TABLE monban.audit_events ADD CHECK (false) NOT VALID');

    const { status, text } = await user.post('/users/me/logout-all');
    expect(status).toBe(500);
    expect(text).not.toMatch(/audit_events|constraint/);
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('leaves nothing in the database that signs anyone in', async () => {
    const user = await monban.signUp({}, { 'x-forwarded-for': '203.0.113.78' });
    await user.post('/auth/refresh');
    await user.login('my p@ssword in the wrong field');
    const credential = user.cookie('monban_refresh') ?? user.cookie('monban_session');
    const dump = await monban.db.dump();

    expect(dump).toContain(user.sessionId);
    for (const secret of [
      credential.split('.').at(-1),
      user.auth.csrfToken,
      PASSWORD,
      SECRET,
      'ssword in',
      '203.0.113.78',
    ]) {
      expect(dump).not.toContain(secret);
    }
    expect(dump).not.toMatch(/PRIVATE KEY|\\?"d\\?":/);
  });
});
