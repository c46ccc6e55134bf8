import passport, { type Strategy } from 'passport';
import type { Exchange } from '../http/index.js';

/** Not the global instance, where a host app may have a `jwt` strategy of its own. */
export const ownPassport = new passport.Passport();

type Middleware = (request: object, response: object, next: (error: unknown) => void) => void;

/**
 * Runs a Passport strategy, and resolves to the credential that it read. `undefined` means that
 * the request has none. A strategy that gives a reason for failing has found a bad one.
 */
export function runStrategy<Credential>(
  strategy: Strategy,
  { request, response }: Exchange,
  refuse: (reason: Error) => Error = (reason) => reason,
): Promise<Credential | undefined> {
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, credential?: Credential | false, reason?: Error) => {
      if (error) reject(error);
      else if (credential) resolve(credential);
      else if (reason) reject(refuse(reason));
      else resolve(undefined);
    };
    (ownPassport.authenticate(strategy, done) as Middleware)(request, response, reject);
  });
}
