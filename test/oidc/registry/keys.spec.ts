import { generateKeyPairSync } from 'node:crypto';
import { CompactEncrypt, compactDecrypt, decodeProtectedHeader, importJWK } from 'jose';
import { Keyring } from '../../../src/keys/index.js';
import { Clients } from '../../../src/oidc/registry/index.js';
import { inParallel, outcome, SECRET, succeeded, useServers } from '../../support/index.js';
import { edit, register } from './support.js';

const published = async (monban) =>
  (await succeeded(monban.client().get('/.well-known/jwks.json'))).keys;

const withStatus = async (root, wanted) =>
  (await succeeded(root.get('/admin/keys'))).filter(({ status }) => status === wanted);

const algorithms = async (root, status) =>
  (await withStatus(root, status)).map(({ algorithm }) => algorithm).sort();

async function privateKeys({ app }) {
  await app.get(Keyring).reload();
  return app.get(Keyring).privateKeys();
}

describe('keys for clients and APIs', () => {
  const start = useServers();

  it('are made once, with the registration, and outlast a restart and a rotation', async () => {
    const monban = await start();
    const root = await monban.admin();
    expect(await algorithms(root, 'active')).toEqual(['ES256', 'RS256']);

    const [client] = await inParallel(4, () =>
      register(root, { id_token_signed_response_alg: 'ES384' }),
    );
    await succeeded(edit(root, client, { userinfo_signed_response_alg: 'ES512' }));
    await succeeded(root.post('/admin/apis', { identifier: 'notes', signingAlg: 'PS256' }));
    await register(root, { id_token_signed_response_alg: 'HS256' });
    const all = ['ECDH-ES', 'ES256', 'ES384', 'ES512', 'PS256', 'RS256', 'RSA-OAEP-256'];
    const before = await published(monban);

    await monban.restart();
    expect(await published(monban)).toEqual(before);
    expect(await algorithms(root, 'retired')).toEqual([]);

    await succeeded(root.post('/admin/keys/rotate'));
    for (const status of ['active', 'next', 'retired'])
      expect(await algorithms(root, status)).toEqual(all);

    const held = await privateKeys(monban);
    for (const { kid, algorithm } of await withStatus(root, 'active'))
      expect(held.find(({ alg }) => alg === algorithm).kid).toBe(kid);

    const { accessToken } = await monban.admin();
    expect(decodeProtectedHeader(accessToken).alg).toBe('ES256');
  });

  it('include decryption keys, which every instance holds and which verify nothing', async () => {
    const monban = await start();
    const other = await start({}, monban.db);
    await register(await monban.admin());
    const keys = (await published(other)).filter(({ use }) => use === 'enc');
    const held = await privateKeys(other);
    expect(keys).toHaveLength(4);

    for (const jwk of keys) {
      const sealed = await new CompactEncrypt(Buffer.from('request'))
        .setProtectedHeader({ alg: jwk.alg, enc: 'A256GCM' })
        .encrypt(await importJWK(jwk));
      const key = await importJWK(held.find(({ kid }) => kid === jwk.kid));

      expect(Buffer.from((await compactDecrypt(sealed, key)).plaintext).toString()).toBe('request');
      expect(jwk).not.toHaveProperty('d');
      expect(await other.app.get(Keyring).verifier(jwk.kid)).toBeUndefined();
    }
  });

  it('are replaced when withdrawn', async () => {
    const monban = await start();
    const root = await monban.admin();
    await register(root);
    const { kid } = (await withStatus(root, 'active')).find((key) => key.algorithm === 'ECDH-ES');
    await succeeded(root.delete(`/admin/keys/${kid}`));

    const held = (await privateKeys(monban)).filter(({ alg }) => alg === 'ECDH-ES');
    expect(held).toHaveLength(2);
    expect(held.map((key) => key.kid)).not.toContain(kid);
  });

  it("come from the key file for that file's algorithm", async () => {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const keyFile = privateKey.export({ type: 'pkcs8', format: 'pem' });
    const monban = await start({ 'auth.jwt.keyFile': keyFile });
    await register(await monban.admin(), { id_token_signed_response_alg: 'ES256' });
    await monban.restart();

    expect((await privateKeys(monban)).filter(({ alg }) => alg === 'ES256')).toMatchObject([
      privateKey.export({ format: 'jwk' }),
    ]);
  });
});

describe("a client's secret", () => {
  const start = useServers();
  const NEW_SECRET = 'another secret for tests that protects nothing';
  const served = ({ app }, { client_id }) => app.get(Clients).find(client_id);

  it('survives a change of auth.secret', async () => {
    const monban = await start();
    const client = await register(await monban.admin());
    await monban.restart({ 'auth.secret': NEW_SECRET, 'auth.previousSecrets': [SECRET] });
    await monban.restart({ 'auth.previousSecrets': [] });

    expect((await served(monban, client)).client_secret).toBe(client.client_secret);
  });

  it('that cannot be opened stops that client only, until it gets a new one', async () => {
    const monban = await start();
    const root = await monban.admin();
    const client = await register(root);
    await monban.db.query("UPDATE monban.oidc_clients SET sealed_secret = 'old' || sealed_secret");
    await monban.restart();
    expect(await served(monban, client)).toBeUndefined();

    expect(await outcome(root.post(`/admin/clients/${client.client_id}/secret`))).toBe('200');
    expect((await served(monban, client)).client_secret).toHaveLength(64);
  });
});
