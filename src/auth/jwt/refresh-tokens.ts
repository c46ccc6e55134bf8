import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { LRUCache } from 'lru-cache';
import { MonbanConfig } from '../../config/index.js';
import type { Principal } from '../../context/index.js';
import type { RequestSource } from '../../http/index.js';
import { digestOf, Secrets } from '../../keys/index.js';
import { FULL_SCOPE, OWN_CLIENT_ID } from '../scopes.js';
import { authTimeOf } from './access-claims.js';
import { headerOf } from './jwt-header.js';

const TYPE = 'rt+jwt';
const ALGORITHM = 'HS256';

export interface RefreshClaims {
  iss: string;
  sub: string;
  aud: string;
  exp: number;
  iat: number;
  jti: string;
  client_id: string;
  scope: string;
  session_id: string;
  previous_jti: string | null;
  refresh_counter: number;
  auth_time: number;
  amr: string[];
  tenant: string | null;
  ip: string;
  ua: string;
}

/** All that it takes, besides the secret, to make the same token again. */
export interface RefreshRecipe {
  keyId: string;
  claims: RefreshClaims;
}

export interface RefreshToken extends RefreshRecipe {
  token: string;
  hash: string;
}

interface Lineage {
  previousJti: string | null;
  counter: number;
  /** The database's clock, which also judges the token's expiry. */
  now: number;
}

/** Refresh tokens have a key and a `typ` of their own, so none can pass as an access token. */
@Injectable()
export class RefreshTokens {
  /** Each refresh needs its two twice, and many users have the same browser. */
  private readonly fingerprints = new LRUCache<string, string>({
    max: 1000,
    memoMethod: (value) => this.secrets.mac('refresh-fingerprint', value),
  });

  constructor(
    private readonly config: MonbanConfig,
    private readonly secrets: Secrets,
    private readonly jwt: JwtService,
  ) {}

  mint(principal: Principal, lineage: Lineage, source: RequestSource): RefreshToken {
    const { issuer, auth } = this.config;
    const iat = Math.floor(lineage.now);
    const sessionEnd = Math.ceil(Date.parse(principal.session.expiresAt) / 1000);
    const claims: RefreshClaims = {
      iss: issuer,
      sub: principal.user.userId,
      aud: issuer,
      exp: Math.min(iat + auth.refresh.ttl, sessionEnd),
      iat,
      jti: randomUUID(),
      client_id: OWN_CLIENT_ID,
      scope: FULL_SCOPE,
      session_id: principal.session.id,
      previous_jti: lineage.previousJti,
      refresh_counter: lineage.counter,
      auth_time: authTimeOf(principal),
      amr: principal.session.amr,
      tenant: principal.tenant?.tenantId ?? null,
      ip: this.fingerprints.memo(source.ip),
      ua: this.fingerprints.memo(source.userAgent ?? ''),
    };
    return this.derive({ keyId: this.secrets.keys('refresh-token')[0].id, claims });
  }

  derive({ keyId, claims }: RefreshRecipe): RefreshToken {
    // A secret that has been dropped since gives a token that no longer matches its stored hash.
    const { id, key } =
      this.secrets.key('refresh-token', keyId) ?? this.secrets.keys('refresh-token')[0];
    const header = { alg: ALGORITHM, typ: TYPE, kid: id };
    const token = this.jwt.sign(claims, { privateKey: key, algorithm: ALGORITHM, header });
    return { keyId: id, claims, token, hash: digestOf(token) };
  }

  /**
   * The token, if Monban signed it. The issuer is not compared: the key and the session row already
   * tie it to this installation, and a change of `publicUrl` must not sign everyone out.
   */
  read(token: string): RefreshToken | undefined {
    const { typ, kid } = headerOf(token);
    const derived = typ === TYPE && this.secrets.key('refresh-token', kid);
    if (!derived) return undefined;
    try {
      const claims = this.jwt.verify<RefreshClaims>(token, {
        // The typings predate KeyObjects, which spare guessing the key's kind on every call.
        secret: derived.key as unknown as Buffer,
        algorithms: [ALGORITHM],
        ignoreExpiration: true,
      });
      return { keyId: derived.id, claims, token, hash: digestOf(token) };
    } catch {
      return undefined;
    }
  }

  /** Which of `ip` and `ua` differ from when the token was issued. */
  changesSince({ claims }: RefreshToken, { ip, userAgent }: RequestSource): string[] {
    const now = { ip, ua: userAgent ?? '' };
    return (['ip', 'ua'] as const).filter(
      (name) =>
        claims[name] !== this.fingerprints.memo(now[name]) &&
        !this.secrets.isMacOf('refresh-fingerprint', now[name], claims[name]),
    );
  }
}
