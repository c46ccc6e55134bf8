import type { KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { LRUCache } from 'lru-cache';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { MonbanConfig, SIGNING_ALGORITHMS } from '../../config/index.js';
import { isUuid, MonbanError } from '../../http/index.js';
import { Keyring } from '../../keys/index.js';
import { ownPassport } from '../run-strategy.js';
import { OWN_CLIENT_ID } from '../scopes.js';
import { ACCESS_TOKEN_TYPE, type AccessClaims } from './access-claims.js';
import { headerOf } from './jwt-header.js';

/** What the guard needs from an access token whose signature is good. */
export type SignedAccess = Pick<
  AccessClaims,
  'sub' | 'exp' | 'iat' | 'scope' | 'session_id' | 'tenantId' | 'refresh_counter'
> & { kid: string };

type Request = Parameters<Strategy['authenticate']>[0];

/** About 15 MB when full. A token that has dropped out is simply checked again. */
const REMEMBERED_SIGNATURES = 10_000;

const bearerOf = ExtractJwt.fromAuthHeaderAsBearerToken();

/** The end of the signature finds an entry, since hashing a whole token takes microseconds. */
const tailOf = (header: string) => header.slice(-12);

/** The key is the one that `kid` names, for that key's own algorithm, or none. */
async function keyFor(token: string, keyring: Keyring): Promise<KeyObject> {
  const { typ, kid, alg } = headerOf(token);
  const isAccessToken = typ === ACCESS_TOKEN_TYPE && typeof kid === 'string';
  const verifier = isAccessToken ? await keyring.verifier(kid) : undefined;
  if (!verifier || verifier.algorithm !== alg) throw new MonbanError('token_invalid');
  return verifier.key;
}

const isWellFormed = (claims: Partial<AccessClaims>): claims is AccessClaims =>
  claims.token_use === 'access' &&
  // A client's token never opens Monban's routes, even if its API has Monban's own audience.
  claims.client_id === OWN_CLIENT_ID &&
  isUuid(claims.session_id) &&
  (claims.tenantId === null || isUuid(claims.tenantId)) &&
  typeof claims.scope === 'string' &&
  [claims.exp, claims.iat, claims.refresh_counter].every(Number.isInteger);

/**
 * Checks what never changes about a bearer token: signature, type, issuer and audience. That is
 * why the result can be remembered. Expiry, key status and the session are checked at every use.
 */
@Injectable()
export class JwtStrategy extends PassportStrategy(Strategy) {
  private readonly remembered = new LRUCache<string, [header: string, SignedAccess]>({
    max: REMEMBERED_SIGNATURES,
  });

  constructor(config: MonbanConfig, keyring: Keyring) {
    super({
      jwtFromRequest: bearerOf,
      issuer: config.issuer,
      audience: config.auth.jwt.audience,
      algorithms: [...SIGNING_ALGORITHMS],
      ignoreExpiration: true,
      passReqToCallback: true,
      secretOrKeyProvider: (_request, token: string, done) => {
        // The typings predate KeyObjects, which spare parsing a PEM on every call.
        keyFor(token, keyring).then((key) => done(null, key as unknown as Buffer), done);
      },
    });
  }

  /** What was found before, if the whole `Authorization` header is one that has been checked. */
  recall(header = ''): SignedAccess | undefined {
    const known = this.remembered.get(tailOf(header));
    return known?.[0] === header ? known[1] : undefined;
  }

  override authenticate(request: Request): void {
    if (bearerOf(request)) super.authenticate(request);
    else this.fail(401);
  }

  validate(request: Request, claims: Partial<AccessClaims>): SignedAccess {
    if (!isWellFormed(claims)) throw new MonbanError('token_invalid');
    const token = bearerOf(request) ?? '';
    const { sub, exp, iat, scope, session_id, tenantId, refresh_counter } = claims;
    const kid = headerOf(token).kid as string;
    const access = { sub, exp, iat, scope, session_id, tenantId, refresh_counter, kid };
    const header = request.headers.authorization ?? '';
    this.remembered.set(tailOf(header), [header, access]);
    return access;
  }

  getPassportInstance() {
    return ownPassport;
  }
}
