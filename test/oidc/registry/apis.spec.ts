import { Apis } from '../../../src/oidc/registry/index.js';
import { itemsOf, useAdministration, wrongFields } from '../../admin/support.js';
import { inParallel, METHODS, succeeded, tally } from '../../support/index.js';
import { eventsAbout } from './support.js';

describe.each(METHODS)('registering APIs (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method, basePath: '/id' });
  const create = (api) => monban.root.post('/admin/apis', api);
  const served = (identifier) => monban.app.get(Apis).find(identifier);

  it('needs only an identifier, which need not be a URL', async () => {
    const api = await succeeded(create({ identifier: 'billing' }));

    expect(api).toMatchObject({ name: 'billing', scopes: [], signingAlg: 'RS256' });
    expect(await served('billing')).toEqual(api);
    expect(await itemsOf(monban.root, '/admin/apis?q=BILL')).toEqual([api]);
    for (const other of ['Billing', 'billing\0', '']) expect(await served(other)).toBeUndefined();
  });

  it('gives an identifier to one of several callers', async () => {
    const answers = await inParallel(6, () => create({ identifier: 'https://api.example.com' }));
    expect(tally(answers)).toEqual({ 201: 1, '409 identifier_taken': 5 });
  });

  it('changes all but the identifier, deletes, and audits each step', async () => {
    const api = await succeeded(create({ identifier: 'notes', scopes: ['read', 'read'] }));
    const path = `/admin/apis/${api.id}`;
    await succeeded(monban.root.patch(path, { name: 'Notes', signingAlg: 'ES256' }));

    expect(await succeeded(monban.root.get(path))).toEqual({
      ...api,
      name: 'Notes',
      scopes: ['read'],
      signingAlg: 'ES256',
    });
    expect(await wrongFields(monban.root.patch(path, { identifier: 'x' }))).toEqual(['identifier']);

    await succeeded(monban.root.delete(path));
    expect(await served('notes')).toBeUndefined();
    expect(await eventsAbout(monban, 'apiId', api.id)).toMatchObject(
      ['api_created', 'api_updated', 'api_deleted'].map((type) => ({
        type,
        actor_id: monban.root.userId,
      })),
    );
  });

  it.each([
    ['identifier', 'http://localhost:3000/id/userinfo'],
    ['identifier', 'two words'],
    ['identifier', undefined],
    ['scopes', ['read write']],
    ['scopes', 'read'],
    ['signingAlg', 'HS256'],
  ])('refuses %s %j', async (field, value) => {
    expect(await wrongFields(create({ identifier: 'refused', [field]: value }))).toEqual([field]);
  });
});
