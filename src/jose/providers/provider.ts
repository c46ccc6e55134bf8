import type { Claims, JoseHeader } from '../compact.js';
import type { Jwk } from '../jwks.js';
import type { TokenPayload } from '../token-types.js';

/** An `access` token acts for a user, and an `app` token for a program alone. */
export type TokenKind = 'id' | 'access' | 'app';

export interface ProviderSettings {
  clientId: string;
  /** Replaces the service's own issuers. */
  issuer?: string;
  /** Replaces the address of the keys. */
  jwksUri?: string;
  /** More values that an access token may be for. An ID token is always for `clientId`. */
  audiences?: readonly string[];
}

/** What differs between identity services. */
export interface Provider {
  readonly algorithms: readonly string[];
  /** The issuer whose discovery document describes sign-in by redirect. */
  readonly discoveryIssuer: string;
  /** Whether the claims name this provider. They are not verified yet. */
  isIssuerOf(claims: Claims): boolean;
  /** Only ever from an address that the settings gave. */
  keysFor(claims: Claims, kid?: string): Promise<Jwk[]>;
  kindOf(payload: TokenPayload, header: JoseHeader): TokenKind | undefined;
  isForUs(payload: TokenPayload, kind: TokenKind): boolean;
  /** Names the user for good, among all users of all services. */
  subjectOf(payload: TokenPayload): string | undefined;
  /** Whether the service vouches that `email` is the user's. */
  provesEmail(payload: TokenPayload): boolean;
}

export const isTrue = (claim: unknown): boolean => claim === true || claim === 'true';
