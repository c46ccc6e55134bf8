import { once } from 'node:events';
import { createServer } from 'node:http';
import { ClientCreation } from '../../../src/oidc/registry/clients/client.dto.js';
import { useAdministration, wrongFields } from '../../admin/support.js';
import { edit, keyPair, register, WEB_APP } from './support.js';

const [PUBLIC_KEY, PRIVATE_KEY] = keyPair();
const [WEAK_KEY] = keyPair('rsa', { modulusLength: 1024 });
const PUBLIC = { token_endpoint_auth_method: 'none' };
const jwks = (...keys) => ({ jwks: { keys } });
const claim = (source) => ({ custom_claims: { 'https://app.example.com/a': source } });

// prettier-ignore
const REFUSED = [
  ['the id of Monban itself', 'client_id', { client_id: 'monban' }],
  ['an id that is no path segment', 'client_id', { client_id: '..' }],
  ['a short secret', 'client_secret', { client_secret: 'short' }],
  ['a secret too short to key HS256', 'client_secret', { client_secret: 'x'.repeat(31), token_endpoint_auth_method: 'client_secret_jwt' }],
  ['a secret for a public client', 'client_secret', { ...PUBLIC, client_secret: 'x'.repeat(32) }],
  ['sign-in without an address', 'redirect_uris', { redirect_uris: [] }],
  ['a relative address', 'redirect_uris', { redirect_uris: ['/callback'] }],
  ['an address with a fragment', 'redirect_uris', { redirect_uris: ['https://app.example.com/#a'] }],
  ['an address with a wildcard', 'redirect_uris', { redirect_uris: ['https://*.example.com/'] }],
  ['a script as an address', 'redirect_uris', { application_type: 'native', redirect_uris: ['javascript:void(0)'] }],
  ['a script as a link', 'policy_uri', { policy_uri: 'javascript:void(0)' }],
  ['a script after logout', 'post_logout_redirect_uris', { post_logout_redirect_uris: ['javascript:void(0)'] }],
  ['the implicit flow', 'response_types', { response_types: ['id_token'] }],
  ['a response type without its grant', 'response_types', { grant_types: ['client_credentials'], response_types: ['code'] }],
  ['the password grant', 'grant_types', { grant_types: ['password'] }],
  ['client credentials for a public client', 'grant_types', { ...PUBLIC, grant_types: ['client_credentials'] }],
  ['HS256 for a public client', 'id_token_signed_response_alg', { ...PUBLIC, id_token_signed_response_alg: 'HS256' }],
  ['unsigned ID tokens', 'id_token_signed_response_alg', { id_token_signed_response_alg: 'none' }],
  ['an enc without its alg', 'id_token_encrypted_response_alg', { id_token_encrypted_response_enc: 'A256GCM' }],
  ['private_key_jwt without keys', 'jwks', { token_endpoint_auth_method: 'private_key_jwt' }],
  ['a private key', 'jwks', jwks(PRIVATE_KEY)],
  ['a shared key', 'jwks', jwks({ kty: 'oct', k: 'c2VjcmV0' })],
  ['a weak key', 'jwks', jwks(WEAK_KEY)],
  ['a damaged key', 'jwks', jwks({ ...PUBLIC_KEY, x: 'AAAA' })],
  ['a key with a number as kid', 'jwks', jwks({ ...PUBLIC_KEY, kid: 1 })],
  ['both jwks and jwks_uri', 'jwks', { ...jwks(PUBLIC_KEY), jwks_uri: 'http://127.0.0.1:4000/jwks' }],
  ['encryption with no key for it', 'jwks', { ...jwks(PUBLIC_KEY), id_token_encrypted_response_alg: 'RSA-OAEP-256' }],
  ['a contact that is no address', 'contacts', { contacts: ['nobody'] }],
  ['a scope with a quote', 'scope', { scope: 'openid "a"' }],
  ['a custom claim without a URL', 'custom_claims', { custom_claims: { sub: { value: 1 } } }],
  ['a custom claim with two sources', 'custom_claims', claim({ attribute: 'a', value: 1 })],
  ['an attribute named as a claim', 'allowed_attributes', { allowed_attributes: ['email_verified'] }],
  ['metadata that would be fetched', 'sector_identifier_uri', { sector_identifier_uri: 'https://127.0.0.1:4000/' }],
];

describe("checking a client's metadata", () => {
  const monban = useAdministration();
  const create = (metadata) => monban.root.post('/admin/clients', { ...WEB_APP, ...metadata });
  const stored = () => monban.db.query('SELECT * FROM monban.oidc_clients ORDER BY client_id');

  it.each(REFUSED)('refuses %s, names %s, and changes nothing', async (_, field, metadata) => {
    const client = await register(monban.root);
    const before = await stored();

    expect(await wrongFields(create(metadata))).toEqual([field]);
    expect(await wrongFields(edit(monban.root, client, metadata))).toEqual([field]);
    expect(await stored()).toEqual(before);
  });

  it('refuses a value of the wrong shape in every field', async () => {
    const fields = Reflect.getMetadata('swagger/apiModelPropertiesArray', ClientCreation.prototype);
    expect(fields.length).toBeGreaterThan(40);
    for (const field of fields.map((name) => name.slice(1))) {
      for (const value of [-1.5, [[{}]], { keys: [null] }])
        expect(await wrongFields(create({ [field]: value }))).toEqual([field]);
    }
  });

  it('contacts none of the addresses', async () => {
    let calls = 0;
    const app = createServer((_, response) => response.end(`${++calls}`)).listen(0, '127.0.0.1');
    await once(app, 'listening');
    const url = `http://127.0.0.1:${app.address().port}/`;
    const { status } = await create({
      token_endpoint_auth_method: 'private_key_jwt',
      id_token_encrypted_response_alg: 'RSA-OAEP-256',
      ...{ jwks_uri: url, logo_uri: url, backchannel_logout_uri: url },
    });
    await once(app.close(), 'close');

    expect({ status, calls }).toEqual({ status: 201, calls: 0 });
  });
});
