/** What the server tells the pages. Anyone can read it. */
export interface PageSettings {
  basePath: string;
  brand: { name: string; color: string; logo?: string };
  signup: 'open' | 'verified' | 'closed';
  codeDigits: number;
  /** Besides the page's own, the origins that `?returnTo=` may lead to. */
  returnOrigins: string[];
}
