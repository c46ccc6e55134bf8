/** In order, because each browser also claims to be those below it. */
const BROWSERS = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  'Samsung Internet': /SamsungBrowser/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  ChromeOS: /CrOS/,
  macOS: /Macintosh/,
  Linux: /Linux/,
};

/** Enough for users to recognise their own devices. */
export function readUserAgent(userAgent: string) {
  const among = (names: Record<string, RegExp>) =>
    Object.entries(names).find(([, mark]) => mark.test(userAgent))?.[0];
  return { browser: among(BROWSERS), system: among(SYSTEMS), isPhone: /Mobi/.test(userAgent) };
}
