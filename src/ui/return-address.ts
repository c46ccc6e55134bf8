/**
 * Where `?returnTo=` leads, if that is the page's own origin or an allowed one. The browser's parser
 * decides, and its result is what is followed, so the address cannot be read in two ways.
 */
export function returnAddress(
  given: string | null,
  own: string,
  allowed: string[],
): URL | undefined {
  if (!given) return undefined;
  try {
    const url = new URL(given, own);
    const isPlain = /^https?:$/.test(url.protocol) && !url.username && !url.password;
    return isPlain && [own, ...allowed].includes(url.origin) ? url : undefined;
  } catch {
    return undefined;
  }
}
