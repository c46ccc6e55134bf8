import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { ClientAuth, Configuration } from 'openid-client';
import { MonbanConfig } from '../../config/index.js';
import { MonbanError } from '../../http/index.js';
import type { OutsideProvider } from '../providers.js';

/** What ties a provider's answer to the request that it answers. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

const TIMEOUT_SECONDS = 5;
const DISCOVERY_MAX_AGE_MS = 3_600_000;

/** Loaded at the first redirect, so that a server without providers starts sooner. */
const library = () => import('openid-client');

const unreachable = (cause: unknown) => new MonbanError('unavailable', { cause, retryAfter: 5 });

async function discover({ settings, validator }: OutsideProvider): Promise<Configuration> {
  const oidc = await library();
  const issuer = new URL(validator.providers[0]?.discoveryIssuer ?? '');
  const { clientId, clientSecret, clockTolerance } = settings;
  const client = { client_secret: clientSecret, [oidc.clockTolerance]: clockTolerance };
  // The secret goes in the body unless the provider says that it takes it only in the header.
  const authenticate: ClientAuth = (server, ...rest) => {
    const offered = server.token_endpoint_auth_methods_supported ?? [];
    const method = offered.includes('client_secret_post')
      ? oidc.ClientSecretPost
      : oidc.ClientSecretBasic;
    return (clientSecret ? method(clientSecret) : oidc.None())(server, ...rest);
  };
  // The settings allow plain http on this machine only.
  const execute = issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [];
  const options = { execute, timeout: TIMEOUT_SECONDS };
  const configuration = await oidc.discovery(issuer, clientId, client, authenticate, options);
  // Throws here, where it counts as the provider's fault, if the document names no usable endpoint.
  oidc.buildAuthorizationUrl(configuration, {});
  return configuration;
}

/** The authorization code flow with PKCE, as a provider's client. */
@Injectable()
export class RelyingParty {
  private readonly discovered = new LRUCache<OutsideProvider, Configuration>({
    max: 1000,
    ttl: DISCOVERY_MAX_AGE_MS,
    fetchMethod: discover,
  });

  constructor(private readonly config: MonbanConfig) {}

  async begin(
    provider: OutsideProvider,
    prompt?: string,
  ): Promise<{ url: string; checks: Checks }> {
    const oidc = await library();
    const checks = {
      state: oidc.randomState(),
      nonce: oidc.randomNonce(),
      verifier: oidc.randomPKCECodeVerifier(),
    };
    const url = oidc.buildAuthorizationUrl(await this.configurationOf(provider), {
      redirect_uri: this.callbackOf(provider),
      scope: provider.settings.scope,
      state: checks.state,
      nonce: checks.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: 'S256',
      ...(prompt && { prompt }),
    });
    return { url: url.href, checks };
  }

  /** Resolves to the ID token, whose signature is still to be checked. */
  async finish(
    provider: OutsideProvider,
    answer: URLSearchParams,
    checks: Checks,
  ): Promise<string> {
    const oidc = await library();
    const configuration = await this.configurationOf(provider);
    const url = new URL(`${this.callbackOf(provider)}?${answer.toString()}`);
    const expected = {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.verifier,
    };
    try {
      return (await oidc.authorizationCodeGrant(configuration, url, expected)).id_token ?? '';
    } catch (error) {
      throw explain(error);
    }
  }

  private configurationOf(provider: OutsideProvider): Promise<Configuration> {
    return this.discovered
      .forceFetch(provider)
      .catch((cause: unknown) => Promise.reject(unreachable(cause)));
  }

  private callbackOf({ name }: OutsideProvider): string {
    return `${this.config.issuer}/auth/federation/${name}/callback`;
  }
}

/** The library's errors carry the provider's whole answer, so only their codes are passed on. */
function explain(error: unknown): MonbanError {
  const { code, error: refusal } = error as { code?: unknown; error?: unknown };
  if (
    error instanceof TypeError ||
    code === 'OAUTH_TIMEOUT' ||
    code === 'OAUTH_RESPONSE_IS_NOT_CONFORM'
  ) {
    return unreachable(new Error(`The provider's token endpoint did not answer (${String(code)})`));
  }
  const reason = String(refusal ?? code).toLowerCase();
  return new MonbanError('provider_refused', {
    reason: /^\w{1,64}$/.test(reason) ? reason : undefined,
  });
}
