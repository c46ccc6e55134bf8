import { beforeEach, describe, expect, it, jest } from '@jest/globals';
import {
  type Expectations,
  sign,
  TokenValidator,
  type TokenValidatorOptions,
} from '../../src/jose/index.js';
import {
  clientId,
  cognitoAccess,
  cognitoId,
  entraAccess,
  entraId,
  ORIGINAL,
  OURS,
  pool,
  THEIRS,
  UPDATED,
} from './claims.js';
import { keyPair, now, passSeconds, times, unsigned, useIssuer, verdictOf } from './support.js';

const [key, next] = await Promise.all([keyPair(), keyPair()]);
const issuer = useIssuer();
const oidcId = () => ({ ...times(), iss: issuer.url, sub: 'user-1', aud: clientId });
let validator: TokenValidator;

function configure(options: TokenValidatorOptions = {}) {
  const { jwksUri, url } = issuer;
  validator = new TokenValidator({
    cognito: { ...pool, jwksUri },
    entra: { tenantId: OURS, clientId, jwksUri },
    oidc: { issuer: url, clientId },
    ...options,
  });
}
const validate = async (claims: object, expected?: Expectations, signer = key) =>
  validator.validate(await sign(claims, signer.privateJwk), expected);
const verdict = async (...given: Parameters<typeof validate>) =>
  verdictOf(await validate(...given));
const fetches = () => issuer.requests.filter((path) => path === '/keys').length;

beforeEach(() => {
  issuer.keys = [key.publicJwk];
  configure();
});

describe.each<[string, () => object, () => object, object]>([
  ['Cognito', cognitoId, cognitoAccess, { sub: clientId }],
  [
    'Cognito with the updated issuer',
    () => cognitoId(UPDATED),
    () => cognitoAccess(UPDATED),
    { sub: clientId },
  ],
  [
    'Entra version 1',
    () => entraId('1.0'),
    () => entraAccess('1.0'),
    { scp: undefined, roles: ['read'] },
  ],
  ['Entra version 2', entraId, entraAccess, { scp: undefined, roles: ['read'] }],
  ['a discovered issuer', oidcId, () => ({ ...oidcId(), scope: 'read' }), { client_id: 'user-1' }],
])('tokens from %s', (_name, id, access, appOnly) => {
  it('accepts ID and access tokens, with one fetch for parallel callers', async () => {
    const claims = id();
    const [result, kind] = await Promise.all([validate(claims), verdict(access())]);
    expect(result).toMatchObject({ valid: true, expired: false, kind: 'id', payload: claims });
    expect([kind, await verdict(access()), fetches()]).toEqual(['access', 'access', 1]);
  });

  it('refuses the wrong kind, and an app-only token unless it is asked for', async () => {
    expect(await verdict(id(), { kind: 'access' })).toBe('claim_mismatch token_use');
    expect(await verdict(access(), { kind: 'id' })).toBe('claim_mismatch token_use');
    const app = { ...access(), ...appOnly };
    for (const kind of [undefined, 'id', 'access'] as const)
      expect(await verdict(app, { kind })).toBe('claim_mismatch token_use');
    expect(await verdict(app, { kind: 'app' })).toBe('app');
  });

  it('refuses another audience or issuer', async () => {
    expect(await verdict({ ...id(), aud: 'other' })).toBe('claim_mismatch aud');
    expect(await verdict({ ...access(), aud: 'other', client_id: 'other' })).toBe(
      'claim_mismatch aud',
    );
    expect(await verdict({ ...id(), iss: `${issuer.url}/other` })).toBe('claim_mismatch iss');
  });

  it('reports an expired token, without its payload', async () => {
    const { valid, expired, payload } = await validate({ ...id(), exp: now() - 1 });
    expect([valid, expired, payload]).toEqual([false, true, undefined]);
  });

  it('follows a key rollover, and drops a withdrawn key within ten minutes', async () => {
    expect(await verdict(id())).toBe('id');
    issuer.keys = [key.publicJwk, next.publicJwk];
    expect(await verdict(id(), {}, next)).toBe('id');
    issuer.keys = [next.publicJwk];
    passSeconds(601);
    expect(await verdict(id())).toBe('key_not_found');
  });

  it('waits five seconds after a fetch that did not find the key', async () => {
    passSeconds(0);
    expect(await verdict(id(), {}, next)).toBe('key_not_found');
    issuer.keys = [next.publicJwk];
    expect([await verdict(id(), {}, next), fetches()]).toEqual(['key_not_found', 1]);
    passSeconds(5);
    expect(await verdict(id(), {}, next)).toBe('id');
  });

  it('keeps the last good keys through an outage', async () => {
    await validate(id());
    issuer.status = 500;
    passSeconds(601);
    expect(await verdict(id())).toBe('id');
    expect(await verdict(id(), {}, next)).toBe('keys_unavailable');
    Object.assign(issuer, { status: 200, keys: [next.publicJwk] });
    passSeconds(5);
    expect(await verdict(id(), {}, next)).toBe('id');
  });

  it('never uses a key that the token offers', async () => {
    const offered = `${issuer.url}/offered`;
    const header = { kid: key.publicJwk.kid, jwk: next.publicJwk, jku: offered, x5u: offered };
    expect(verdictOf(await validator.validate(await sign(id(), next.privateJwk, { header })))).toBe(
      'bad_signature',
    );
    expect(issuer.requests).not.toContain('/offered');
  });

  it('refuses alg none and HMAC before fetching anything', async () => {
    for (const token of [unsigned(id()), await sign(id(), 'x'.repeat(32))]) {
      expect(verdictOf(await validator.validate(token))).toBe('algorithm_not_allowed');
    }
    expect(issuer.requests).toEqual([]);
  });
});

describe.each(['1.0', '2.0'])('Entra directories, in version %s', (ver) => {
  it('refuses another directory, and an issuer that disagrees with tid', async () => {
    expect(await verdict(entraId(ver, THEIRS))).toBe('claim_mismatch iss');
    expect(await verdict({ ...entraId(ver, THEIRS), tid: OURS })).toBe('claim_mismatch iss');
  });

  it('accepts the allowed directories of organizations, and insists on that list', async () => {
    const entra = { tenantId: 'organizations', clientId, jwksUri: issuer.jwksUri };
    expect(() => configure({ entra })).toThrow('allowedTenants');
    configure({ entra: { ...entra, allowedTenants: [THEIRS.toUpperCase()] } });
    expect(await validate(entraId(ver, THEIRS))).toMatchObject({ subject: `${THEIRS} user-1` });
    expect(await verdict(entraId(ver, OURS))).toBe('claim_mismatch iss');
  });

  it.each([
    ['{tenantid}', 'id'],
    [OURS, 'id'],
    [THEIRS, 'key_not_found'],
  ])("heeds a key's own issuer %s", async (tid, expected) => {
    issuer.keys = [{ ...key.publicJwk, issuer: entraId('2.0', tid).iss }];
    expect(await verdict(entraId(ver))).toBe(expected);
  });

  it('needs oid', async () => {
    expect(await verdict({ ...entraId(ver), oid: undefined })).toBe('claim_mismatch oid');
  });
});

describe('other providers', () => {
  it.each([
    [{ typ: 'Bearer' }, 'access'],
    [{ scope: 'openid', nonce: 'n' }, 'id'],
    [{ typ: 'Refresh' }, 'claim_mismatch token_use'],
    [{ events: {} }, 'claim_mismatch token_use'],
    [{ scope: 'read', gty: 'client-credentials' }, 'claim_mismatch token_use'],
    [{ scp: ['read'], cid: 'user-1' }, 'claim_mismatch token_use'],
    [
      { typ: 'Bearer', azp: 'Job', preferred_username: 'service-account-job' },
      'claim_mismatch token_use',
    ],
    [{ aud: [clientId, 'other'] }, 'claim_mismatch aud'],
    [{ aud: [clientId, 'other'], azp: clientId }, 'id'],
  ])('judges %j as %s', async (claims, expected) => {
    expect(await verdict({ ...oidcId(), ...claims })).toBe(expected);
  });

  it.each([{ status: 503 }, { status: 302 }, { keys: [] }, { discovery: { issuer: 'other' } }])(
    'says keys_unavailable when the issuer answers %j from the start',
    async (answer) => {
      Object.assign(issuer, answer);
      expect(await verdict(oidcId())).toBe('keys_unavailable');
      expect(issuer.requests).not.toContain('/elsewhere');
    },
  );
});

describe('TokenValidator', () => {
  it('checks the nonce', async () => {
    const claims = { ...cognitoId(), nonce: 'a' };
    expect(await verdict(claims, { nonce: 'a' })).toBe('id');
    for (const nonce of ['b', null])
      expect(await verdict(claims, { nonce })).toBe('claim_mismatch nonce');
    expect(await verdict(cognitoId(), { nonce: 'a' })).toBe('claim_mismatch nonce');
  });

  it('gives only an address that the service has proven', async () => {
    const email = 'user@example.com';
    const proven = async (claims: object) =>
      validate({ ...claims, email }).then((result) => result.valid && result.provenEmail);
    expect(await proven({ ...cognitoId(), email_verified: 'true' })).toBe(email);
    expect(await proven({ ...cognitoId(), email_verified: 'false' })).toBeUndefined();
    expect(await proven({ ...entraId(), xms_edov: true })).toBe(email);
    expect(await proven({ ...entraId(), email_verified: true })).toBeUndefined();
  });

  it('applies clockTolerance and maxTokenAge, and refuses nonsense for them', async () => {
    configure({ clockTolerance: 600, maxTokenAge: 60 });
    expect(await verdict({ ...cognitoId(), exp: now() - 10 })).toBe('id');
    expect(await verdict({ ...cognitoId(), iat: now() - 700 })).toBe('expired iat');
    expect(() => configure({ clockTolerance: NaN })).toThrow(TypeError);
  });

  it('offers each check alone', async () => {
    const expired = { ...cognitoAccess(), exp: 1 };
    expect(await validator.verifySignature(await sign(expired, key.privateJwk))).toBe(true);
    expect(await validator.verifySignature(await sign(expired, next.privateJwk))).toBe(false);
    expect([cognitoId(), expired, {}].map((claims) => validator.checkExpiration(claims))).toEqual([
      true,
      false,
      false,
    ]);
    expect([clientId, 'other'].map((aud) => validator.verifyAudience(expired, aud))).toEqual([
      true,
      false,
    ]);
    expect([ORIGINAL, UPDATED].map((iss) => validator.verifyIssuer(expired, iss))).toEqual([
      true,
      false,
    ]);
  });

  it.each([
    [`${ORIGINAL}/.well-known/jwks.json`, cognitoId()],
    [`${UPDATED}/.well-known/jwks.json`, cognitoId(UPDATED)],
    [`https://login.microsoftonline.com/${OURS}/discovery/keys`, entraId('1.0')],
    [`https://login.microsoftonline.com/${OURS}/discovery/v2.0/keys`, entraId('2.0')],
  ])('looks for keys at %s by default', async (address, claims) => {
    const stub = jest
      .spyOn(globalThis, 'fetch')
      .mockResolvedValue(Response.json({ keys: [key.publicJwk] }));
    configure({ cognito: pool, entra: { tenantId: OURS, clientId } });
    expect(await verdict(claims)).toBe('id');
    expect(stub.mock.calls.map(([url]) => url)).toEqual([address]);
  });
});
