import type { AllClientMetadata, ClientMetadata } from 'oidc-provider';
import { CAPABILITIES } from '../../capabilities.js';

/** Where a custom claim's value comes from. */
export type ClaimSource = { attribute: string } | { value: unknown };

/** RFC 7591 and OpenID Connect registration metadata, and Monban's own. No member is `null`. */
export interface ClientSettings extends AllClientMetadata {
  grant_types: string[];
  redirect_uris: string[];
  post_logout_redirect_uris: string[];
  /** The most that the client can be granted. */
  scope?: string;
  /** Users are not asked for their consent. */
  first_party: boolean;
  /** The identifiers of the APIs that it may get tokens for. */
  audiences: string[];
  oidc_conformant: boolean;
  /** The user attributes that it may ask for as scopes, if it is not conformant. */
  allowed_attributes: string[];
  custom_claims: Record<string, ClaimSource>;
}

export interface RegisteredClient extends ClientSettings {
  client_id: string;
  client_secret?: string;
}

const DEFAULTS: ClientSettings = {
  ...CAPABILITIES.clientDefaults,
  redirect_uris: [],
  post_logout_redirect_uris: [],
  first_party: false,
  audiences: [],
  oidc_conformant: true,
  allowed_attributes: [],
  custom_claims: {},
};

/** RFC 7591, section 2.1: each response type goes with a grant type. */
export const responseTypesFor = ({ grant_types }: ClientSettings): 'code'[] =>
  grant_types.includes('authorization_code') ? ['code'] : [];

/** The settings after an edit. A `null` brings back the default. */
export function edited(before: Partial<ClientSettings>, edit: object): ClientSettings {
  const { response_types, ...kept } = before;
  const given = Object.entries({ ...kept, ...edit }).filter(([, value]) => value !== null);
  const settings = { ...DEFAULTS, ...Object.fromEntries(given) };
  return { response_types: responseTypesFor(settings), ...settings };
}

/**
 * Without `scope`: oidc-provider refuses a client whose scopes were not known when it was made.
 * Every ID token has `sid`, and a client that has seen one looks for it in the logout token.
 */
export const engineMetadataOf = ({ scope, ...metadata }: RegisteredClient): ClientMetadata => ({
  ...metadata,
  backchannel_logout_session_required: true,
});
