import { Injectable } from '@nestjs/common';
import type { Role, Tenant, User } from '../../context/index.js';
import { Log } from '../../log/index.js';
import { isCustomClaimName, type RegisteredClient } from '../registry/index.js';

/** Whom a token is about. `user` is `null` for a client's own token. */
export interface ClaimsRequest {
  token: 'id' | 'access' | 'userinfo';
  clientId: string;
  scopes: string[];
  user: User | null;
  tenant: Tenant | null;
  roles: Role[];
  attributes: Record<string, unknown>;
}

type Claims = Record<string, unknown>;
export type ClaimsHook = (
  request: ClaimsRequest,
) => Claims | undefined | Promise<Claims | undefined>;

export const attributeOf = (attributes: Claims, name: string): unknown =>
  Object.hasOwn(attributes, name) ? attributes[name] : undefined;

/**
 * Adds claims to the tokens of OpenID Connect clients. Their names must be URLs, which is why none
 * can replace a standard claim; any other name is dropped. A hook that throws fails the request.
 *
 * @example
 * claims.add(({ tenant }) => ({ 'https://app.example.com/plan': tenant?.plan }));
 */
@Injectable()
export class CustomClaims {
  private readonly hooks = new Set<ClaimsHook>();
  private readonly reported = new Set<string>();

  constructor(private readonly log: Log) {}

  /** Call the result to remove the hook. */
  add(hook: ClaimsHook): () => void {
    this.hooks.add(hook);
    return () => void this.hooks.delete(hook);
  }

  /** @internal The client's settings first, then each hook in turn. */
  async for(client: RegisteredClient, request: ClaimsRequest): Promise<Claims> {
    const claims: Claims = {};
    for (const [name, source] of Object.entries(client.custom_claims)) {
      claims[name] =
        'attribute' in source ? attributeOf(request.attributes, source.attribute) : source.value;
    }
    for (const hook of this.hooks) Object.assign(claims, await hook(structuredClone(request)));
    return Object.fromEntries(Object.entries(claims).filter(([name]) => this.isAllowed(name)));
  }

  private isAllowed(claim: string): boolean {
    if (isCustomClaimName(claim)) return true;
    if (!this.reported.has(claim)) this.log.warn('A custom claim needs a URL name', { claim });
    this.reported.add(claim);
    return false;
  }
}
