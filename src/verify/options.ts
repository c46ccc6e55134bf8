export interface VerifierOptions {
  /** Monban's `publicUrl` and `basePath`. */
  issuer: string;
  /** An API's identifier or, for Monban's own tokens, `auth.jwt.audience`. Of a list, any will do. */
  audience: string | readonly string[];
  /** A client with the `client_credentials` grant. */
  clientId: string;
  clientSecret: string;
  /** Seconds without word from Monban after which every token is refused. 30 by default. */
  maxStaleness?: number;
  /** Where this service reaches Monban, if not at `issuer`. */
  url?: string;
  /** Hears of each failed attempt to follow the feed. By default, an outage's first is a process warning. */
  onError?: (error: Error) => void;
}

export type Settings = VerifierOptions & { maxStaleness: number; url: string };

const isText = (value: unknown) => typeof value === 'string' && value !== '';

function addressOf(name: string, value: string): string {
  if (/^https?:\/\//.test(value) && URL.canParse(value)) return value.replace(/\/$/, '');
  throw new TypeError(`${name} must be an http or https URL`);
}

/** These often come from the environment, where a missing one must not turn a check off. */
export function settingsOf(options: VerifierOptions): Settings {
  const { issuer, url = issuer, maxStaleness = 30 } = options;
  for (const name of ['audience', 'clientId', 'clientSecret'] as const) {
    const values = [options[name]].flat();
    if (values.length === 0 || !values.every(isText)) throw new TypeError(`${name} is required`);
  }
  if (typeof maxStaleness !== 'number' || !(maxStaleness >= 1)) {
    throw new TypeError('maxStaleness must be a number of seconds from 1 up');
  }
  const addresses = { issuer: addressOf('issuer', issuer), url: addressOf('url', url) };
  return { ...options, ...addresses, maxStaleness };
}
