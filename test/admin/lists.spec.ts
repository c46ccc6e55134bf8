import { succeeded } from '../support/index.js';
import { createUser, itemsOf, useAdministration, wrongFields } from './support.js';

const NIL = '00000000-0000-0000-0000-000000000000';

describe('lists', () => {
  const monban = useAdministration();
  const cursorOf = (text) => Buffer.from(text).toString('base64url');

  it('yield each row once, though rows tie in time and others come and go', async () => {
    await monban.db.query(`
      INSERT INTO monban.tenants (slug, name, created_at)
      SELECT 'paged-' || n, 'Paged', timestamptz '2020-01-01' + n / 4 * interval '1 microsecond'
      FROM generate_series(1, 21) n`);
    const rows = await monban.db.query('SELECT id FROM monban.tenants');
    const seen = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await succeeded(monban.root.get(`/admin/tenants?limit=3&cursor=${cursor}`));
      seen.push(...page.items.map(({ tenantId }) => tenantId));
      cursor = page.nextCursor;
      const last = page.items.at(-1);
      if (last.tenantName === 'Paged') await monban.root.delete(`/admin/tenants/${last.tenantId}`);
      await monban.root.post('/admin/tenants', { tenantName: 'Paged later' });
    }
    expect(seen.sort()).toEqual(rows.map(({ id }) => id).sort());
  });

  it('find tenants by name and then by slug, each once, page by page', async () => {
    await monban.db.query(`
      INSERT INTO monban.tenants (slug, name) VALUES
        ('quay-1', 'Alpha'), ('quay-2', 'Quay B'), ('x-1', 'Quay A'), ('x-2', 'Quay A'), ('x-3', 'Other')`);
    const names = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await succeeded(
        monban.root.get(`/admin/tenants?q=quay&limit=1&cursor=${cursor}`),
      );
      names.push(...page.items.map(({ tenantName }) => tenantName));
      cursor = page.nextCursor;
    }
    expect(names).toEqual(['Quay A', 'Quay A', 'Quay B', 'Alpha']);
  });

  it("refuse a plain list's cursor in a search of tenants", async () => {
    const response = await monban.root.get(`/admin/tenants?q=quay&cursor=${cursorOf(`1 ${NIL}`)}`);
    expect(response.status).toBe(400);
  });

  it('find users by the start of an address, username or display name', async () => {
    await createUser(monban, {
      email: 'first@example.com',
      username: 'a_b',
      displayName: 'Équipe Un',
    });
    await createUser(monban, {
      email: 'second@example.com',
      username: 'axb',
      displayName: '100% \\ two',
    });
    const find = async (q) =>
      (await itemsOf(monban.root, `/admin/users?q=${encodeURIComponent(q)}`)).map(
        ({ username }) => username,
      );

    for (const q of [' FIRST@', 'ｆｉｒｓｔ', 'a_', 'Équipe u'])
      expect(await find(q)).toEqual(['a_b']);
    for (const q of ['100%', '100% \\']) expect(await find(q)).toEqual(['axb']);
    for (const q of ['%', '_', '\\', 'example.com', "' OR true --", '\u200b'])
      expect(await find(q)).toEqual([]);
    expect(await find('')).toHaveLength(3);
  });

  it('page through a search, and yield once a user who matches in several ways', async () => {
    const users = [
      { email: 'kit1@example.com', username: 'kit9' },
      { email: 'kit2@example.com' },
      { username: 'kit1', displayName: 'Kit' },
      { displayName: 'Kit the same' },
      { displayName: 'KIT the same' },
      { displayName: 'Kit the same' },
    ];
    const ids = [];
    for (const fields of users) ids.push((await createUser(monban, fields)).userId);

    for (const limit of [1, 2, 4]) {
      const seen = [];
      for (let cursor = ''; cursor !== null;) {
        const page = await succeeded(
          monban.root.get(`/admin/users?q=kit&limit=${limit}&cursor=${cursor}`),
        );
        seen.push(...page.items.map(({ userId }) => userId));
        cursor = page.nextCursor;
      }
      expect(seen).toEqual([...ids.slice(0, 3), ...ids.slice(3).sort()]);
    }
  });

  it.each([
    [`users?q=a&cursor=${cursorOf(`1 ${NIL}`)}`, 'cursor'],
    [`users?cursor=${cursorOf(`1 ${NIL} a`)}`, 'cursor'],
    [`users?q=a&cursor=${cursorOf(`1 ${NIL} \0`)}`, 'cursor'],
    ['users?cursor=nonsense', 'cursor'],
    [`users?cursor=${cursorOf('1 2')}`, 'cursor'],
    [`audit?cursor=${cursorOf(`1 ${NIL}`)}`, 'cursor'],
    [`audit?cursor=${cursorOf(`1 ${'9'.repeat(19)}`)}`, 'cursor'],
    [`audit?cursor=${cursorOf(`${'9'.repeat(19)} 1`)}`, 'cursor'],
    ['users?limit=0', 'limit'],
    ['users?limit=201', 'limit'],
    ['users?limit=ten', 'limit'],
    ['users?q=a&q=b', 'q'],
    ['users?q=%00', 'q'],
    ['licenses?subjectId=1', 'subjectId'],
    ['audit?ip=localhost', 'ip'],
    ['audit?from=yesterday', 'from'],
    ['audit?user=me', 'user'],
    ['audit/stats?interval=week', 'interval'],
    ['audit/stats?interval=hour&from=2000-01-01', 'from'],
    ['audit/stats?from=2020-01-02&to=2020-01-01', 'from'],
  ])('refuse %s', async (path, field) => {
    expect(await wrongFields(monban.root.get(`/admin/${path}`))).toEqual([field]);
  });

  it.each(['9999999999999999', '-9999999999999999'])(
    'take a cursor at the far time %s',
    async (time) => {
      expect((await monban.root.get(`/admin/audit?cursor=${cursorOf(`${time} 1`)}`)).status).toBe(
        200,
      );
    },
  );
});
