import { METHODS, useMonban } from '../support/index.js';

const ORIGIN = 'https://app.example.com';

describe.each(METHODS)('the short way to /users/me (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, 'cors.origins': [ORIGIN], basePath: '/id' });

  it('answers and refuses exactly as the ordinary way does', async () => {
    const user = await monban.signUp({ displayName: '門番 Zoë' });
    const statuses = [];
    for (const [client, more] of [
      [user, {}],
      [user, { 'x-tenant-id': 'another' }],
      [monban.client(), {}],
    ]) {
      const read = async (path) => {
        const sent = { origin: ORIGIN, 'x-request-id': 'same', ...more };
        const { status, body, type, headers } = await client.get(path, sent);
        return { status, body, type, headers: { ...headers, date: '', 'content-type': '' } };
      };
      const short = await read('/users/me');
      expect(short).toEqual(await read('/users/me/'));
      statuses.push(short.status);
    }
    expect(statuses).toEqual([200, 409, 401]);
  });
});
