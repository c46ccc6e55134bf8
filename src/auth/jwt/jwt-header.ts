export interface JwtHeader {
  typ?: unknown;
  alg?: unknown;
  kid?: unknown;
}

/** The header before any check, only to pick a key. Empty if the token has none that can be read. */
export function headerOf(token: string): JwtHeader {
  try {
    const json = Buffer.from(token.slice(0, token.indexOf('.')), 'base64url').toString();
    return (JSON.parse(json) as JwtHeader | null) ?? {};
  } catch {
    return {};
  }
}
