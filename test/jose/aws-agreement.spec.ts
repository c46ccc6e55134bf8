import { describe, expect, it } from '@jest/globals';
import { CognitoJwtVerifier } from 'aws-jwt-verify';
import type { Jwks } from 'aws-jwt-verify/jwk';
import { sign, TokenValidator } from '../../src/jose/index.js';
import { clientId, cognitoAccess, cognitoId, ORIGINAL, pool, UPDATED } from './claims.js';
import { keyPair, now, unsigned, useIssuer } from './support.js';

const [key, other] = await Promise.all([keyPair(), keyPair()]);
const issuer = useIssuer();

describe.each([
  ['id', ORIGINAL],
  ['id', UPDATED],
  ['access', ORIGINAL],
  ['access', UPDATED],
] as const)('beside aws-jwt-verify, for %s tokens from %s', (kind, iss) => {
  const claims = (changes = {}) => ({
    ...(kind === 'id' ? cognitoId(iss) : cognitoAccess(iss)),
    ...changes,
  });
  const token = (changes = {}, header = {}) => sign(claims(changes), key.privateJwk, { header });

  async function acceptance(jwt: string) {
    issuer.keys = [key.publicJwk];
    const validator = new TokenValidator({ cognito: { ...pool, jwksUri: issuer.jwksUri } });
    const verifier = CognitoJwtVerifier.create({
      userPoolId: pool.userPoolId,
      clientId,
      tokenUse: kind,
    });
    verifier.cacheJwks({ keys: issuer.keys } as Jwks);
    const { valid: monban } = await validator.validate(jwt, { kind });
    try {
      // The synchronous form reads the cache alone.
      return { monban, aws: Boolean(verifier.verifySync(jwt)) };
    } catch {
      return { monban, aws: false };
    }
  }

  it.each<[string, boolean, () => Promise<string> | string]>([
    ['a good token', true, () => token()],
    [
      'groups and custom attributes',
      true,
      () => token({ 'cognito:groups': ['a'], 'custom:plan': '1' }),
    ],
    ['several audiences', kind === 'access', () => token({ aud: [clientId, 'other'] })],
    ['an expired token', false, () => token({ exp: now() - 10 })],
    ['exp as text', false, () => token({ exp: String(now() + 600) })],
    ['nbf in the future', false, () => token({ nbf: now() + 600 })],
    ['another client', false, () => token({ aud: 'other', client_id: 'other' })],
    ['no client', false, () => token({ aud: undefined, client_id: undefined })],
    [
      'the client in the wrong claim',
      false,
      () =>
        token(
          kind === 'id'
            ? { aud: 'other', client_id: clientId }
            : { aud: clientId, client_id: 'other' },
        ),
    ],
    ['another pool', false, () => token({ iss: `${iss}4` })],
    ['another region', false, () => token({ iss: iss.replace('eu-west-1', 'us-east-1') })],
    [
      'the other token_use',
      false,
      () =>
        token({ token_use: kind === 'id' ? 'access' : 'id', aud: clientId, client_id: clientId }),
    ],
    ['no token_use', false, () => token({ token_use: undefined })],
    ['an unknown kid', false, () => token({}, { kid: 'unknown' })],
    ['no kid', false, () => token({}, { kid: undefined })],
    [
      'a wrong signature',
      false,
      () => sign(claims(), { ...other.privateJwk, kid: key.privateJwk.kid }),
    ],
    ['RS512', false, () => sign(claims(), { ...key.privateJwk, alg: 'RS512' })],
    ['HS256', false, () => sign(claims(), 'x'.repeat(32), { header: { kid: key.privateJwk.kid } })],
    ['alg none', false, () => unsigned(claims())],
    ['no token at all', false, () => 'a.b.c'],
  ])('agrees on %s (accepted: %s)', async (_name, accepted, make) => {
    expect(await acceptance(await make())).toEqual({ monban: accepted, aws: accepted });
  });

  it.each(['exp', 'iat', 'sub'])('is stricter about a missing %s', async (claim) => {
    expect(await acceptance(await token({ [claim]: undefined }))).toEqual({
      monban: false,
      aws: true,
    });
  });

  if (kind === 'access') {
    it("does not take a program's token for a user's", async () => {
      expect(await acceptance(await token({ sub: clientId }))).toEqual({
        monban: false,
        aws: true,
      });
    });
  }
});
