import { Clients } from '../../../src/oidc/registry/index.js';
import { itemsOf, useAdministration, wrongFields } from '../../admin/support.js';
import { inParallel, METHODS, outcome, succeeded, tally } from '../../support/index.js';
import { edit, eventsAbout, keyPair, register, WEB_APP } from './support.js';

const [PUBLIC_KEY] = keyPair();

describe.each(METHODS)('registering clients (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method });
  const read = ({ client_id }) => succeeded(monban.root.get(`/admin/clients/${client_id}`));
  const served = ({ client_id }) => monban.app.get(Clients).find(client_id);
  const change = (client, changes) => succeeded(edit(monban.root, client, changes));
  const renew = ({ client_id }) => monban.root.post(`/admin/clients/${client_id}/secret`);

  it('makes a server app from a redirect address alone', async () => {
    expect(await register(monban.root)).toEqual({
      ...WEB_APP,
      client_id: expect.stringMatching(/^\w{32}$/),
      client_id_issued_at: expect.any(Number),
      client_secret: expect.stringMatching(/^\w{64}$/),
      client_secret_expires_at: 0,
      application_type: 'web',
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'client_secret_basic',
      id_token_signed_response_alg: 'RS256',
      post_logout_redirect_uris: [],
      first_party: false,
      audiences: [],
      oidc_conformant: true,
      allowed_attributes: [],
      custom_claims: {},
    });
  });

  it('shows the secret once, and stores it encrypted', async () => {
    const { client_secret, ...client } = await register(monban.root);

    expect(await read(client)).toEqual(client);
    expect(await change(client, {})).toEqual(client);
    expect(await itemsOf(monban.root, `/admin/clients?q=${client.client_id}`)).toEqual([client]);
    expect((await served(client)).client_secret).toBe(client_secret);
    for (const table of ['oidc_clients', 'audit_events']) {
      const rows = await monban.db.query(`SELECT * FROM monban.${table}`);
      expect(JSON.stringify(rows)).not.toContain(client_secret);
    }
  });

  it('needs no address for a machine, and gives a public client no secret', async () => {
    const machine = { grant_types: ['client_credentials'], audiences: ['registered-later'] };
    expect(await succeeded(monban.root.post('/admin/clients', machine))).toMatchObject({
      ...machine,
      response_types: [],
      redirect_uris: [],
    });

    const native = await register(monban.root, {
      application_type: 'native',
      token_endpoint_auth_method: 'none',
      redirect_uris: ['com.example.app:/callback'],
    });
    expect(native).not.toHaveProperty('client_secret');
    expect(await wrongFields(renew(native))).toEqual(['client_secret']);
  });

  it('takes over the id and secret of an app, for one of several callers', async () => {
    const app = { ...WEB_APP, client_id: 'moved.app', client_secret: 'as it was: +/= elsewhere' };
    const answers = await inParallel(6, () => monban.root.post('/admin/clients', app));

    expect(tally(answers)).toEqual({ 201: 1, '409 client_id_taken': 5 });
    expect(await served(app)).toMatchObject(app);
  });

  it('keeps the standard metadata and its own', async () => {
    const metadata = {
      client_name: '<b>Notes</b> ノート',
      ...Object.fromEntries(
        ['client_uri', 'logo_uri', 'policy_uri', 'tos_uri', 'backchannel_logout_uri'].map(
          (name) => [name, `http://127.0.0.1:4000/${name}`],
        ),
      ),
      contacts: ['team@example.com'],
      scope: 'openid notes:read',
      token_endpoint_auth_method: 'private_key_jwt',
      token_endpoint_auth_signing_alg: 'ES256',
      jwks: { keys: [PUBLIC_KEY] },
      id_token_encrypted_response_alg: 'ECDH-ES',
      id_token_encrypted_response_enc: 'A256GCM',
      userinfo_signed_response_alg: 'RS256',
      request_object_signing_alg: 'ES256',
      request_object_encryption_alg: 'RSA-OAEP-256',
      require_signed_request_object: true,
      require_pushed_authorization_requests: true,
      dpop_bound_access_tokens: true,
      backchannel_logout_session_required: true,
      default_max_age: 0,
      require_auth_time: true,
      first_party: true,
      oidc_conformant: false,
      allowed_attributes: ['favorite_color'],
      custom_claims: {
        'https://app.example.com/color': { attribute: 'favorite_color' },
        'https://app.example.com/beta': { value: { since: 2 } },
      },
    };
    const client = await register(monban.root, metadata);

    expect(await read(client)).toMatchObject(metadata);
    expect(await served(client)).toMatchObject(metadata);
    expect(await served(client)).not.toHaveProperty('client_secret');
  });

  it('changes only what an edit names, and null brings back the default', async () => {
    const client = await register(monban.root, { client_name: 'Notes', first_party: true });
    const { client_name, ...rest } = await read(client);

    expect(await change(client, { client_name: null, first_party: null, scope: 'a  b a' })).toEqual(
      { ...rest, first_party: false, scope: 'a b' },
    );
    expect(await change(client, { grant_types: ['client_credentials'] })).toMatchObject({
      response_types: [],
    });
    expect((await served(client)).client_secret).toBe(client.client_secret);
  });

  it('checks an edit together with what it leaves unchanged, even in a race', async () => {
    const client = await register(monban.root);
    const answers = await Promise.all([
      edit(monban.root, client, { token_endpoint_auth_method: 'none' }),
      edit(monban.root, client, { grant_types: ['client_credentials'] }),
    ]);
    expect(tally(answers)).toEqual({ 200: 1, '400 validation_failed': 1 });
  });

  it('drops the secret of a client made public, and makes another when it needs one', async () => {
    const client = await register(monban.root);
    await change(client, { token_endpoint_auth_method: 'none' });
    expect(await served(client)).not.toHaveProperty('client_secret');

    const { client_secret } = await change(client, { token_endpoint_auth_method: null });
    expect(client_secret).toHaveLength(64);
    expect(client_secret).not.toBe(client.client_secret);
    expect(await served(client)).toMatchObject({ client_secret });
  });

  it('replaces a secret, deletes a client, and audits each step', async () => {
    const client = await register(monban.root);
    const { client_secret } = await succeeded(renew(client));
    expect(client_secret).not.toBe(client.client_secret);
    expect(await served(client)).toMatchObject({ client_secret });

    const remove = () => monban.root.delete(`/admin/clients/${client.client_id}`);
    expect(tally(await inParallel(3, remove))).toEqual({ 204: 1, '404 not_found': 2 });
    expect(await served(client)).toBeUndefined();
    expect(await eventsAbout(monban, 'clientId', client.client_id)).toMatchObject(
      ['client_created', 'client_updated', 'client_secret_changed', 'client_deleted'].map(
        (type) => ({ type, actor_id: monban.root.userId }),
      ),
    );
  });

  it('lists newest first, a page at a time, by the start of a name', async () => {
    for (const name of ['Paged 1', 'Paged 2', 'Paged 3'])
      await register(monban.root, { client_name: name });
    const path = '/admin/clients?q=paged&limit=2';
    const first = await succeeded(monban.root.get(path));
    const rest = await itemsOf(monban.root, `${path}&cursor=${first.nextCursor}`);

    expect([first.items, rest].map((items) => items.map((item) => item.client_name))).toEqual([
      ['Paged 3', 'Paged 2'],
      ['Paged 1'],
    ]);
  });

  it('finds nothing under an id that no client can have', async () => {
    expect(await outcome(monban.root.get('/admin/clients/a%00b'))).toBe('404 not_found');
    expect(await served({ client_id: '\0' })).toBeUndefined();
  });
});
