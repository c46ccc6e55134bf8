/** What the server tells the pages. Anyone can read it. */
export interface PageSettings {
  basePath: string;
  brand: { name: string; color: string; logo?: string };
  signup: 'open' | 'verified' | 'closed';
  providers: { name: string; label: string }[];
  codeDigits: number;
  /** Seconds between two codes to one address. */
  resendAfter: number;
  /** Besides the page's own, the origins that `?returnTo=` may lead to. */
  returnOrigins: string[];
}
