import { STATUS_CODES } from 'node:http';
import type { AccessClaims } from './access-claims.js';
import type { Verifier } from './verifier.js';
import { VerifyError } from './verify.error.js';

interface Request {
  headers: { authorization?: string };
  auth?: AccessClaims;
}

/** What Express's response and Fastify's reply have in common. */
interface Response {
  status(code: number): unknown;
  header(name: string, value: string): unknown;
  send(body: unknown): unknown;
}

type Middleware = (request: Request, response: Response, next: (error?: Error) => void) => void;

async function authenticate(verifier: Verifier, request: Request): Promise<void> {
  const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (!token) throw new VerifyError('no_token');
  request.auth = await verifier.verify(token);
}

/** An RFC 9457 problem document like Monban's own, so that `monban/client` knows when to refresh. */
function refuse(response: Response, { status, code, message }: VerifyError): void {
  const isOutage = status === 503;
  const challenge = code === 'unauthenticated' ? 'Bearer' : 'Bearer error="invalid_token"';
  // How this service is set up is none of the caller's business.
  const detail = isOutage ? 'Tokens cannot be checked right now. Try again shortly.' : message;
  const title = STATUS_CODES[status];
  response.status(status);
  response.header('content-type', 'application/problem+json');
  response.header('cache-control', 'no-store');
  if (isOutage) response.header('retry-after', '1');
  if (status === 401) response.header('www-authenticate', challenge);
  response.send(JSON.stringify({ type: 'about:blank', title, status, code, detail }));
}

/**
 * Lets a request through with its token's claims in `request.auth`, or answers 401, 403 or 503.
 *
 * @example
 * app.use('/api', expressAuth(verifier));
 */
export const expressAuth =
  (verifier: Verifier): Middleware =>
  (request, response, next) => {
    authenticate(verifier, request).then(
      () => next(),
      (error: Error) => (error instanceof VerifyError ? refuse(response, error) : next(error)),
    );
  };

/**
 * The same as a Fastify hook, which has the shape of an Express middleware.
 *
 * @example
 * app.addHook('onRequest', fastifyAuth(verifier));
 */
export const fastifyAuth = expressAuth;
