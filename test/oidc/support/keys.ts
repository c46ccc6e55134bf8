import { randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair } from 'jose';

/** A client's key: `key` and `kid` as `openid-client` takes them, and the `jwks` to register. */
export async function clientKey(alg = 'ES256', use = 'sig') {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  const kid = randomUUID();
  const jwk = { ...(await exportJWK(publicKey)), kid, alg, use };
  return { key: privateKey, kid, alg, jwks: { keys: [jwk] } };
}
