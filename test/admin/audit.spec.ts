import { randomUUID } from 'node:crypto';
import { METHODS, outcome, succeeded, useServers } from '../support/index.js';
import { itemsOf, useAdministration } from './support.js';

const seed = ({ db }, tenantId, at, { count = 1, outcome = 'success', userAgent = null } = {}) =>
  db.query(
    `INSERT INTO monban.audit_events (type, auth_method, tenant_id, at, outcome, user_agent)
     SELECT 'login', 'jwt', $1, $2, $3, $4 FROM generate_series(1, $5)`,
    ...[tenantId, at, outcome, userAgent, count],
  );

describe.each(METHODS)('reading the audit log (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method, trustProxy: 1, 'audit.retention': 0 });
  const search = (filter, client = monban.root) =>
    itemsOf(client, `/admin/audit?${new URLSearchParams(filter)}`);

  it('finds an event by each of its fields', async () => {
    const user = await monban.signUp();
    const headers = { 'x-forwarded-for': '2001:db8::7', 'x-request-id': 'the-one' };
    await monban.client(headers).login(user.email, 'wrong');

    const [failure] = await search({ userId: user.userId });
    expect(failure).toMatchObject({
      type: 'login',
      reason: 'wrong_password',
      email: 'u***@example.com',
      ip: '2001:db8::/48',
    });
    for (const filter of [
      { outcome: 'failure' },
      { reason: 'wrong_password', authMethod: method },
      { requestId: 'the-one' },
      { ip: '2001:0DB8:0::7' },
      { email: user.email.toUpperCase(), from: failure.at },
    ]) {
      expect(await search(filter)).toEqual([failure]);
    }
    for (const filter of [{ sessionId: user.sessionId }, { actorId: user.userId, type: 'login' }]) {
      expect(await search(filter)).toMatchObject([{ type: 'login', outcome: 'success' }]);
    }
  });

  it('includes from, and leaves out to', async () => {
    const tenantId = randomUUID();
    for (const day of ['01', '02', '03']) await seed(monban, tenantId, `2020-01-${day}T00:00:00Z`);

    const query = `tenantId=${tenantId}&from=2020-01-02T09:00:00+09:00&to=2020-01-03`;
    expect(await itemsOf(monban.root, `/admin/audit?${query}`)).toMatchObject([
      { at: '2020-01-02T00:00:00.000Z' },
    ]);
  });

  it('shows a tenant admin only their tenant’s events, in every form', async () => {
    const admin = await monban.signUp();
    const member = await monban.member(admin.tenantId);

    expect(await search({ userId: member.userId }, admin)).toMatchObject([
      { type: 'tenant_switched' },
    ]);
    expect((await admin.get('/admin/audit?format=csv')).text).not.toContain(monban.root.userId);
    const { buckets } = await succeeded(admin.get('/admin/audit/stats'));
    expect(buckets).toHaveLength(30);
    expect(buckets.reduce((sum, { signIns }) => sum + signIns, 0)).toBe(1);
    for (const path of ['audit?', 'audit?format=csv&', 'audit/stats?']) {
      expect(await outcome(admin.get(`/admin/${path}tenantId=${monban.root.tenantId}`))).toBe(
        '404 not_found',
      );
    }
  });

  it('exports every match as CSV that Excel opens, and records that', async () => {
    const admin = await monban.signUp();
    await seed(monban, admin.tenantId, '2020-01-01Z', { count: 2500, userAgent: '日本語' });
    const { text, headers } = await admin.get('/admin/audit?format=csv&to=2021-01-01');
    const [header, ...rows] = text.replace(/\r\n$/, '').split('\r\n');

    expect(headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': 'attachment; filename="audit.csv"',
      'cache-control': 'no-store',
    });
    expect(header).toMatch(/^\uFEFFid,at,type,outcome,/);
    expect([rows.length, new Set(rows).size]).toEqual([2500, 2500]);
    expect(rows[0]).toContain('日本語');
    expect(await search({ type: 'audit_exported' }, admin)).toMatchObject([
      { actorId: admin.userId },
    ]);
    expect((await admin.get('/admin/audit?format=csv&type=none')).text).toBe(`${header}\r\n`);
  });

  it.each([
    ['=1+1', "'=1+1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['-2', "'-2"],
    ['a;=1+1', '"a;=1+1"'],
    ['a","=1', '"a"",""=1"'],
  ])('keeps the user agent %s as text in CSV', async (userAgent, cell) => {
    const admin = await monban.signUp({}, { 'user-agent': userAgent });
    expect((await admin.get('/admin/audit?format=csv&type=login')).text).toContain(`,${cell},`);
  });

  it('counts sign-ins and failures by hour or day, with no gaps', async () => {
    await seed(monban, null, '2019-05-01T00:59:59Z', { count: 2 });
    await seed(monban, null, '2019-05-01T02:00:00Z', { outcome: 'failure' });
    const stats = async (query) =>
      (await succeeded(monban.root.get(`/admin/audit/stats?from=2019-05-01&${query}`))).buckets;

    expect(await stats('to=2019-05-01T03:00:00Z&interval=hour')).toEqual([
      { at: '2019-05-01T00:00:00.000Z', signIns: 2, failures: 0 },
      { at: '2019-05-01T01:00:00.000Z', signIns: 0, failures: 0 },
      { at: '2019-05-01T02:00:00.000Z', signIns: 0, failures: 1 },
    ]);
    expect(await stats('to=2019-05-02')).toEqual([
      { at: '2019-05-01T00:00:00.000Z', signIns: 2, failures: 1 },
    ]);
  });
});

describe('an export that fails halfway', () => {
  const start = useServers({ 'audit.retention': 0 });

  it('breaks the connection, so that half a file cannot pass for a whole one', async () => {
    const monban = await start();
    const { accessToken } = await monban.admin();
    // Far more than sockets buffer, so the export has to wait for its reader.
    await seed(monban, null, '2020-01-01Z', { count: 20_000, userAgent: 'x'.repeat(1500) });
    const response = await fetch(`${monban.url}/admin/audit?format=csv`, {
      headers: { authorization: `Bearer ${accessToken}` },
    });
    await monban.db.query('ALTER TABLE monban.audit_events RENAME details TO gone');

    expect(response.status).toBe(200);
    await expect(response.text()).rejects.toThrow('terminated');
  });
});
