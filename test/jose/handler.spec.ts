import { createHmac, createPublicKey, randomBytes } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { CompactEncrypt } from 'jose';
import {
  atHash,
  cHash,
  encrypt,
  type HandleOptions,
  parseJwks,
  sign,
} from '../../src/jose/index.js';
import { handle, keyPair, now, outcomeOf, part, unsigned } from './support.js';

const claims = { sub: 'user-1', name: '門番' };
const [rsa, other, recipient] = await Promise.all([
  keyPair(),
  keyPair(),
  keyPair('ECDH-ES+A128KW'),
]);
const keys = { publicJwks: rsa.publicJwk, privateJwks: recipient.privateJwk };
const signed = await sign(claims, rsa.privateJwk);
const secret = randomBytes(32);
const outcome = (token: string, options: HandleOptions = keys) => outcomeOf(handle(token, options));

describe('algorithms', () => {
  // prettier-ignore
  it.each([
    'HS256', 'HS384', 'HS512', 'RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512',
    'ES256', 'ES384', 'ES512', 'EdDSA', 'Ed25519',
  ] as const)('signs and verifies with %s', async (alg) => {
    const { privateJwk, publicJwk } = await keyPair(alg);
    const result = await handle(await sign(claims, privateJwk), { publicJwks: [other.publicJwk, publicJwk] });
    expect(result).toMatchObject({ type: 'JWS', header: { alg }, claims, verified: true, key: { kid: privateJwk.kid } });
    expect(result.key).not.toHaveProperty('k');
  });

  // prettier-ignore
  it.each([
    'RSA-OAEP', 'RSA-OAEP-256', 'RSA-OAEP-384', 'RSA-OAEP-512',
    'ECDH-ES', 'ECDH-ES+A128KW', 'ECDH-ES+A192KW', 'ECDH-ES+A256KW',
    'A128KW', 'A192KW', 'A256KW', 'A128GCMKW', 'A192GCMKW', 'A256GCMKW', 'dir',
  ] as const)('decrypts %s, and does not call that verified', async (alg) => {
    const { privateJwk, publicJwk } = await keyPair(alg);
    const result = await handle(await encrypt(claims, publicJwk), { privateJwks: privateJwk });
    expect(result).toMatchObject({ type: 'JWE', header: { alg }, claims, verified: false });
    for (const name of ['d', 'p', 'q', 'k']) expect(result.key).not.toHaveProperty(name);
  });

  it.each([
    ['A128GCM', 16],
    ['A192GCM', 24],
    ['A256GCM', 32],
    ['A128CBC-HS256', 32],
    ['A192CBC-HS384', 48],
    ['A256CBC-HS512', 64],
  ])('encrypts directly with a key for %s', async (enc, size) => {
    const key = { kty: 'oct', alg: enc, k: randomBytes(size).toString('base64url') };
    expect(await handle(await encrypt(claims, key), { privateJwks: key })).toMatchObject({
      header: { alg: 'dir', enc },
      claims,
    });
  });

  it('gives bytes and no claims for a payload that is not JSON', async () => {
    const result = await handle(await sign(Uint8Array.of(0, 255), secret), { secret });
    expect([[...result.payload], result.claims]).toEqual([[0, 255], undefined]);
  });

  it('does not sign with a short secret or a public key', async () => {
    expect(await outcomeOf(sign(claims, randomBytes(31)))).toBe('key_not_found');
    expect(await outcomeOf(sign(claims, rsa.publicJwk))).toBe('key_not_found');
  });

  it('computes at_hash and c_hash as in OpenID Connect Core, appendix A', () => {
    expect(atHash('jHkWEdUXMU1BwAsC4vtUsZwnNvTIxEl0z9K3vx5KF0Y')).toBe('77QmUPtjPfzWtF2AnpK9RQ');
    expect(cHash('Qcb0Orv1zh30vL1MPRsbm-diHiMwcLyZvn1arpZv-Jxf_11jnpEX3Tgfvk')).toBe(
      'LDktKdoQak3Pk0cnXxCltA',
    );
    expect([atHash('a', 'ES384').length, atHash('a', 'EdDSA').length]).toEqual([32, 43]);
  });

  it('accepts only the listed algorithms, in every layer', async () => {
    const nested = await encrypt(signed, recipient.publicJwk);
    const allowing = (...algorithms: string[]) => outcome(nested, { ...keys, algorithms });
    expect(await allowing('RS256')).toBe('algorithm_not_allowed');
    expect(await allowing('ECDH-ES+A128KW')).toBe('algorithm_not_allowed');
    expect(await allowing('ECDH-ES+A128KW', 'RS256')).toBe('accepted');
    expect(await outcome(`${part({ alg: 'dir', enc: 'ROT13' })}....`, { secret })).toBe(
      'algorithm_not_allowed',
    );
  });

  it('reads alg none only with allowUnsigned, and never as verified', async () => {
    const allowed = { allowUnsigned: true };
    expect(await outcome(unsigned(claims))).toBe('algorithm_not_allowed');
    expect(await handle(unsigned(claims), allowed)).toMatchObject({
      type: 'JWT',
      claims,
      key: null,
      verified: false,
    });
    expect(await outcome(`${unsigned(claims)}AAAA`, allowed)).toBe('malformed');
    expect(await outcome(`${part({ alg: 'None' })}.${part(claims)}.`, allowed)).toBe(
      'algorithm_not_allowed',
    );
  });
});

describe('nested tokens', () => {
  it.each([{ cty: 'JWT' }, {}])(
    'verifies a JWS inside a JWE with the header %j',
    async (header) => {
      const result = await handle(await encrypt(signed, recipient.publicJwk, { header }), keys);
      expect(result).toMatchObject({ type: 'JWE', claims, verified: true, inner: { type: 'JWS' } });
    },
  );

  it('holds the inner token to every rule', async () => {
    const wrapped = async (inner: string) => outcome(await encrypt(inner, recipient.publicJwk));
    expect(await wrapped(unsigned(claims))).toBe('algorithm_not_allowed');
    expect(await wrapped(await sign(claims, other.privateJwk))).toBe('key_not_found');
    expect(await wrapped(await sign({ exp: 1 }, rsa.privateJwk))).toBe('expired exp');
  });

  it('opens three layers and no more', async () => {
    const three = await sign(await encrypt(signed, recipient.publicJwk), rsa.privateJwk);
    expect(await outcome(three)).toBe('accepted');
    expect(await outcome(await sign(three, rsa.privateJwk))).toBe('malformed');
  });

  it('inflates up to 250,000 bytes', async () => {
    const zeros = (size: number) =>
      new CompactEncrypt(new Uint8Array(size))
        .setProtectedHeader({ alg: 'dir', enc: 'A256GCM', zip: 'DEF' })
        .encrypt(secret);
    expect((await handle(await zeros(250_000), { secret })).payload).toHaveLength(250_000);
    expect(await outcome(await zeros(250_001), { secret })).toBe('malformed');
  });
});

describe('choosing a key', () => {
  it('never falls back from an unknown kid', async () => {
    const header = { kid: 'unknown' };
    expect(await outcome(await sign(claims, rsa.privateJwk, { header }))).toBe('key_not_found');
    const { privateJwk } = await keyPair('HS256');
    expect(
      await outcome(await sign(claims, secret, { header }), { secret, privateJwks: privateJwk }),
    ).toBe('key_not_found');
  });

  it('tries each suitable key for a token without a kid', async () => {
    const token = await sign(claims, { ...rsa.privateJwk, kid: undefined });
    expect((await handle(token, { publicJwks: [other.publicJwk, rsa.publicJwk] })).key).toEqual(
      rsa.publicJwk,
    );
  });

  it.each([{ alg: 'PS256' }, { use: 'enc' }, { key_ops: ['encrypt'] }])(
    'passes over a key marked %j',
    async (mark) => {
      expect(await outcome(signed, { publicJwks: { ...rsa.publicJwk, ...mark } })).toBe(
        'key_not_found',
      );
    },
  );

  const publicKey = createPublicKey({ key: { ...rsa.publicJwk }, format: 'jwk' });
  const der = publicKey.export({ type: 'spki', format: 'der' });
  it.each([
    ['PEM', publicKey.export({ type: 'spki', format: 'pem' })],
    ['JWK', JSON.stringify(rsa.publicJwk)],
    ['DER', der],
    ['PKCS #1', publicKey.export({ type: 'pkcs1', format: 'der' })],
    ['Base64', der.toString('base64')],
  ])('never takes a public key as %s for an HMAC secret', async (_form, key) => {
    const input = `${part({ alg: 'HS256', kid: rsa.publicJwk.kid })}.${part(claims)}`;
    const token = `${input}.${createHmac('sha256', key).update(input).digest('base64url')}`;
    expect(await outcome(token, { publicJwks: { ...rsa.publicJwk, alg: undefined } })).toBe(
      'key_not_found',
    );
    expect(await outcome(token, { secret: key })).toBe('algorithm_not_allowed');
  });

  it('parses a key set, passing over what is not a key', () => {
    expect(parseJwks(JSON.stringify({ keys: [null, {}, rsa.publicJwk] }))).toEqual({
      keys: [rsa.publicJwk],
    });
    expect(() => parseJwks('<html>')).toThrow('A key set is an object');
  });
});

describe('refusals', () => {
  it.each([
    '',
    'a.b',
    'a.b.c.d',
    ` ${signed}`,
    `${part({})}..`,
    `${part({ alg: 'RS256', kid: 1 })}..`,
    undefined,
  ])('calls a token of the wrong shape malformed (%#)', async (token) =>
    expect(await outcome(token as string)).toBe('malformed'),
  );

  it('refuses a second spelling of the same signature', async () => {
    const respelled =
      signed.slice(0, -1) + String.fromCharCode(signed.charCodeAt(signed.length - 1) + 1);
    expect(await outcome(respelled)).toBe('malformed');
  });

  it('refuses an unknown critical header without quoting it', async () => {
    const token = signed.replace(/^[^.]+/, part({ alg: 'RS256', crit: ['quoted'], quoted: 1 }));
    await expect(handle(token, keys)).rejects.toMatchObject({
      code: 'malformed',
      message: expect.not.stringContaining('quoted'),
    });
  });

  it('says bad_signature for changed claims and for the wrong decryption key', async () => {
    expect(await outcome(signed.replace(part(claims), part({ sub: 'user-2' })))).toBe(
      'bad_signature',
    );
    expect(await outcome(await encrypt(claims, secret), { secret: randomBytes(32) })).toBe(
      'bad_signature',
    );
  });

  it.each<[object, HandleOptions, string]>([
    [{ exp: 100 }, { currentDate: new Date(99_999) }, 'accepted'],
    [{ exp: 100 }, { currentDate: new Date(100_000) }, 'expired exp'],
    [{ exp: 100 }, { currentDate: new Date(100_000), clockTolerance: 1 }, 'accepted'],
    [{ exp: 'never' }, {}, 'claim_mismatch exp'],
    [{ nbf: 100 }, { currentDate: new Date(0) }, 'claim_mismatch nbf'],
    [{ iat: 100 }, { maxTokenAge: 60 }, 'expired iat'],
    [{}, { maxTokenAge: 60 }, 'claim_mismatch iat'],
    [{ iss: 'a/' }, { issuer: 'a' }, 'claim_mismatch iss'],
    [{ aud: 'ab' }, { audience: 'a' }, 'claim_mismatch aud'],
    [{ iss: 'a', aud: ['b', 'c'] }, { issuer: 'a', audience: 'c' }, 'accepted'],
  ])('judges %j under %j as %s', async (payload, options, expected) => {
    expect(await outcome(await sign(payload, secret), { secret, ...options })).toBe(expected);
  });

  it.each([{ clockTolerance: NaN }, { maxTokenAge: NaN }, { currentDate: new Date(NaN) }])(
    'does not let a broken time setting end expiry (%#)',
    async (options) => {
      const token = await sign({ exp: now() - 1 }, secret);
      await expect(handle(token, { secret, ...options })).rejects.toThrow(TypeError);
    },
  );

  it('answers any damage to a token with a JoseError', async () => {
    const tokens = [
      signed,
      await sign(claims, secret),
      await encrypt(signed, recipient.publicJwk),
      await encrypt(claims, secret),
    ];
    const original = fc.constantFrom(...tokens);
    const spliced = fc
      .tuple(original, fc.nat(), fc.nat(4), fc.string({ maxLength: 4 }))
      .map(([token, seed, cut, text]) => {
        const at = seed % token.length;
        return token.slice(0, at) + text + token.slice(at + cut);
      });
    const parameter = fc.constantFrom(
      'alg',
      'enc',
      'kid',
      'epk',
      'zip',
      'crit',
      'b64',
      'cty',
      'apu',
    );
    const reheaded = fc
      .tuple(original, parameter, fc.jsonValue())
      .map(([token, name, value]) =>
        token.replace(/^[^.]+/, (header) =>
          part({ ...JSON.parse(Buffer.from(header, 'base64url').toString()), [name]: value }),
        ),
      );
    const damaged = fc.oneof(spliced, reheaded).filter((token) => !tokens.includes(token));
    await fc.assert(
      fc.asyncProperty(damaged, async (token) => {
        expect(await outcome(token, { ...keys, secret })).not.toBe('accepted');
      }),
      { seed: 7520, numRuns: 2000 },
    );
  });
});
