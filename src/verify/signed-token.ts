import { decodeJwt, decodeProtectedHeader } from 'jose';
import { JoseHandler, type Jwk } from '../jose/index.js';
import type { AccessClaims } from './access-claims.js';
import type { Settings } from './options.js';
import { VerifyError } from './verify.error.js';

/** The times are judged with the facts, after any wait. */
const ANY_TIME = { clockTolerance: Infinity };

function decode(token: string) {
  try {
    return { header: decodeProtectedHeader(token), claims: decodeJwt<AccessClaims>(token) };
  } catch {
    throw new VerifyError('malformed');
  }
}

/** Refuses what is not meant for this service. Nothing is vouched for until `assertSigned`. */
export function readToken(token: string, { issuer, audience }: Settings, provenKey?: string) {
  const { header, claims } = decode(token);
  // RFC 9068, section 4. Monban's ID, refresh and logout tokens each have another type.
  if (header.typ !== 'at+jwt' || claims.token_use !== 'access') throw new VerifyError('wrong_type');
  if (typeof header.kid !== 'string' || ![claims.exp, claims.iat].every(Number.isFinite))
    throw new VerifyError('malformed');
  if (claims.iss !== issuer) throw new VerifyError('wrong_issuer');
  if (![claims.aud].flat().some((each) => [audience].flat().includes(each)))
    throw new VerifyError('wrong_audience');
  if (claims.cnf && (!provenKey || claims.cnf.jkt !== provenKey))
    throw new VerifyError('proof_required');
  return { kid: header.kid, claims: claims as AccessClaims };
}

export async function assertSigned(token: string, key: Jwk): Promise<void> {
  try {
    await new JoseHandler().handle(token, { publicJwks: key, ...ANY_TIME });
  } catch (cause) {
    throw new VerifyError('bad_signature', { cause });
  }
}
