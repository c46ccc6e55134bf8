import type { Jwks } from '../jose/index.js';

/** What the feed can say about each kind of subject. Times are in epoch seconds. */
export interface States {
  session: {
    ended: boolean;
    /** When it runs out, if that is before one of its tokens does. */
    endsAt: number | null;
    minRefreshCounter: number;
    barredTenants: string[];
  };
  grant: { ended: boolean; minRefreshCounter: number };
  /** Named by its `jti`, and revoked. */
  token: object;
  user: { active: boolean; systemAdmin: boolean };
  /** Named `tenantId/userId`. */
  member: { role: string | null };
  tenant: { status: 'active' | 'suspended' | 'deleted'; requireMfa: boolean };
  client: { deleted: boolean; audiences: string[] };
  api: { deleted: boolean };
  /** Named by its `kid`, and withdrawn. */
  key: object;
}

export type FactKind = keyof States;

/** It replaces any earlier fact about the same subject. */
export interface Fact<Kind extends FactKind = FactKind> {
  kind: Kind;
  subject: string;
  state: States[Kind];
  at: number;
}

/** The server-sent events of `GET /oauth/revocations`, with their data. */
export interface FeedEvents {
  /** The facts up to the next `sync` are all that there are. */
  reset: object;
  facts: Fact[];
  keys: Jwks;
  /** The follower has everything up to `time`, and may forget the facts from before `horizon`. */
  sync: { time: number; maxAge: number; horizon: number };
}

export type FeedEvent = {
  [Name in keyof FeedEvents]: { name: Name; data: FeedEvents[Name]; id?: string };
}[keyof FeedEvents];
