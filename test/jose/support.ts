import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, afterEach, beforeAll, beforeEach, jest } from '@jest/globals';
import {
  type Algorithm,
  generateKey,
  JoseError,
  JoseHandler,
  type Validation,
} from '../../src/jose/index.js';

export const handle: JoseHandler['handle'] = (token, options) =>
  new JoseHandler().handle(token, options);
export const now = () => Math.floor(Date.now() / 1000);
export const times = () => ({ iat: now(), exp: now() + 3600 });
export const part = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
export const unsigned = (claims: object) => `${part({ alg: 'none' })}.${part(claims)}.`;

export async function keyPair(alg: Algorithm = 'RS256') {
  const { privateJwk, publicJwk = privateJwk } = await generateKey(alg);
  return { privateJwk, publicJwk };
}

const describeError = ({ code, claim }: JoseError) => (claim ? `${code} ${claim}` : code);

/** `accepted`, or the code and claim of the refusal. Any other error fails the test. */
export const outcomeOf = (attempt: Promise<unknown>) =>
  attempt.then(
    () => 'accepted',
    (error: unknown) => {
      if (error instanceof JoseError) return describeError(error);
      throw error;
    },
  );

/** The token's kind, or the code and claim of the refusal. */
export const verdictOf = (result: Validation) =>
  result.valid ? result.kind : describeError(result.error);

export function passSeconds(seconds: number) {
  const later = Date.now() + seconds * 1000;
  jest.spyOn(Date, 'now').mockReturnValue(later);
}

/** A loopback issuer for each test, with discovery, and its keys at every other path. */
export function useIssuer() {
  const fresh = () => ({
    keys: [] as object[],
    requests: [] as string[],
    discovery: {},
    status: 200,
  });
  const issuer = { url: '', jwksUri: '', ...fresh() };
  const server = createServer(({ url = '' }, response) => {
    issuer.requests.push(url);
    const body = url.endsWith('/openid-configuration')
      ? { issuer: issuer.url, jwks_uri: issuer.jwksUri, ...issuer.discovery }
      : { keys: issuer.keys };
    response
      .writeHead(issuer.status, { connection: 'close', location: '/elsewhere' })
      .end(JSON.stringify(body));
  });

  beforeAll(async () => {
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    issuer.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    issuer.jwksUri = `${issuer.url}/keys`;
  });
  beforeEach(() => void Object.assign(issuer, fresh()));
  afterEach(() => void jest.restoreAllMocks());
  afterAll(() => new Promise((resolve) => server.close(resolve)));
  return issuer;
}
