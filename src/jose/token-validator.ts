import { assertAllowed } from './algorithms.js';
import { assertTimeRules, checkTimes, hasAudience, isOneOf } from './claim-checks.js';
import { type Claims, claimsIn, decodePart, parseCompact } from './compact.js';
import { JoseHandler } from './jose-handler.js';
import { JoseError, mismatch } from './jose.error.js';
import { cognito, type CognitoSettings } from './providers/cognito.js';
import { entra, type EntraSettings } from './providers/entra.js';
import { oidc, type OidcSettings } from './providers/oidc.js';
import type { Provider, TokenKind } from './providers/provider.js';
import { isTokenPayload, type TokenPayload } from './token-types.js';

export interface TokenValidatorOptions {
  cognito?: CognitoSettings;
  entra?: EntraSettings;
  oidc?: OidcSettings;
  /** Seconds by which an issuer's clock may differ from this one. None by default. */
  clockTolerance?: number;
  /** Seconds since `iat` after which a token counts as expired, whatever `exp` says. */
  maxTokenAge?: number;
}

export interface Expectations {
  /** An ID token or a user's access token by default. A program's passes only if `app` is asked for. */
  kind?: TokenKind;
  /** `null` insists that the token has none. */
  nonce?: string | null;
}

export interface ValidToken {
  valid: true;
  expired: false;
  error?: undefined;
  payload: TokenPayload;
  kind: TokenKind;
  /** Names the user for good. Use this, and never an address, to find their account. */
  subject: string;
  /** Only an address that the service has proven. */
  provenEmail?: string;
}

/** A token that is not valid has no payload, so nobody can use one by mistake. */
export type Validation =
  ValidToken | { valid: false; expired: boolean; error: JoseError; payload?: undefined };

/** Signature only. The times are judged once the token is known to be for us. */
const ANY_TIME = { clockTolerance: Infinity };

/**
 * Checks tokens from Cognito, Entra ID or another OpenID provider, with their published keys.
 *
 * @example
 * const validator = new TokenValidator({ cognito: { region, userPoolId, clientId } });
 * const { valid, payload, error } = await validator.validate(token, { kind: 'access' });
 */
export class TokenValidator {
  readonly providers: readonly Provider[];

  constructor(private readonly options: TokenValidatorOptions) {
    assertTimeRules(options);
    this.providers = [
      options.cognito && cognito(options.cognito),
      options.entra && entra(options.entra),
      options.oidc && oidc(options.oidc),
    ].filter((provider) => provider !== undefined);
  }

  /** Checks issuer, signature, kind, audience and times. It resolves for a bad token too. */
  async validate(token: string, expected: Expectations = {}): Promise<Validation> {
    try {
      return await this.check(token, expected);
    } catch (error) {
      if (!(error instanceof JoseError)) throw error;
      return { valid: false, expired: error.code === 'expired', error };
    }
  }

  /** Whether one of the configured issuers signed the token. Nothing else is checked. */
  verifySignature(token: string): Promise<boolean> {
    return this.authenticate(token).then(
      () => true,
      () => false,
    );
  }

  /** Whether the token is in force: it has an `exp`, and that, `nbf` and `maxTokenAge` allow it. */
  checkExpiration(payload: Claims): boolean {
    try {
      checkTimes(payload, this.options);
      return payload.exp !== undefined;
    } catch {
      return false;
    }
  }

  /** A Cognito access token without `aud` is judged by its `client_id`. */
  verifyAudience(payload: Claims, expected: string | readonly string[]): boolean {
    const namesClient = payload.aud === undefined && payload.token_use === 'access';
    return namesClient ? isOneOf(payload.client_id, expected) : hasAudience(payload, expected);
  }

  verifyIssuer(payload: Claims, expected: string | readonly string[]): boolean {
    return isOneOf(payload.iss, expected);
  }

  private async check(token: string, expected: Expectations): Promise<ValidToken> {
    const { provider, header, payload } = await this.authenticate(token);
    if (!isTokenPayload(payload)) throw mismatch('sub', 'The token lacks one of sub, exp and iat');

    const kind = provider.kindOf(payload, header);
    if (!kind || !isOneOf(kind, expected.kind ?? ['id', 'access']))
      throw mismatch('token_use', 'The token is of another kind');
    if (!provider.isForUs(payload, kind))
      throw mismatch('aud', 'The token is for another audience');
    if (expected.nonce !== undefined && (payload.nonce ?? null) !== expected.nonce)
      throw mismatch('nonce', 'The nonce does not match');
    const subject = provider.subjectOf(payload);
    if (!subject) throw mismatch('oid', 'The token does not name its user');
    checkTimes(payload, this.options);

    const { email } = payload;
    const provenEmail =
      typeof email === 'string' && provider.provesEmail(payload) ? email : undefined;
    return { valid: true, expired: false, payload, kind, subject, provenEmail };
  }

  /** The unverified claims serve only to choose among the configured issuers. */
  private async authenticate(token: string) {
    const { type, header, parts } = parseCompact(token);
    const payload = type === 'JWE' ? undefined : claimsIn(decodePart(parts[1]));
    if (!payload) throw new JoseError('malformed', 'The token is not a signed JWT');
    const provider = this.providers.find((each) => each.isIssuerOf(payload));
    if (!provider) throw mismatch('iss', 'The token is from another issuer or directory');

    assertAllowed(header.alg, 'sig', provider.algorithms);
    const publicJwks = await provider.keysFor(payload, header.kid);
    await new JoseHandler().handle(token, { publicJwks, ...ANY_TIME });
    return { provider, header, payload };
  }
}
