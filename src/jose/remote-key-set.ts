import { JoseError } from './jose.error.js';
import { type Jwk, type Jwks, parseJwks } from './jwks.js';

const TIMEOUT_MS = 5000;
/** After this a key that the issuer has withdrawn stops working, provided that the issuer answers. */
const MAX_AGE_MS = 10 * 60_000;
/** After a fetch that did not help, so that made-up ids cannot turn this into a flood on the issuer. */
const COOLDOWN_MS = 5000;

export async function fetchJson(url: string): Promise<unknown> {
  const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.ok) return response.json();
  // An unread body holds on to its connection.
  await response.body?.cancel();
  throw new Error(`${url} answered ${response.status}`);
}

/** An issuer's published keys. The last good set stays in use for as long as fetching fails. */
export class RemoteKeySet {
  private keys: Jwk[] = [];
  private staleAt = 0;
  private quietUntil = 0;
  private failure?: unknown;
  private fetching?: Promise<void>;

  constructor(private readonly locate: () => string | Promise<string>) {}

  /** The keys with this id, or all for a token that names none. @throws JoseError `keys_unavailable` */
  async find(kid?: string): Promise<Jwk[]> {
    const held = () => this.keys.filter((key) => kid === undefined || key.kid === kid);
    const mayFetch = Date.now() >= this.quietUntil;
    if (mayFetch && (held().length === 0 || Date.now() >= this.staleAt)) {
      const fetched = (this.fetching ??= this.fetch().finally(() => (this.fetching = undefined)));
      // An issuer that failed last time is tried again without holding up tokens that can be checked.
      if (held().length === 0 || !this.failure) await fetched;
      if (held().length === 0) this.quietUntil = Date.now() + COOLDOWN_MS;
    }

    const keys = held();
    if (keys.length > 0 || !this.failure) return keys;
    throw new JoseError('keys_unavailable', "The issuer's keys could not be fetched", {
      cause: this.failure,
    });
  }

  private async fetch(): Promise<void> {
    try {
      const { keys } = parseJwks((await fetchJson(await this.locate())) as Jwks);
      // A shared key that has been published is no secret.
      const published = keys.filter(({ kty }) => kty !== 'oct');
      if (published.length === 0) throw new Error('The key set is empty');
      this.keys = published;
      this.failure = undefined;
      this.staleAt = Date.now() + MAX_AGE_MS;
    } catch (error) {
      this.failure = error;
      this.quietUntil = Date.now() + COOLDOWN_MS;
    }
  }
}
