import type { KoaContextWithOIDC } from 'oidc-provider';
import type { Principal } from '../../context/index.js';
import type { Exchange } from '../../http/index.js';
import type { Parties } from '../authorization/terms.js';
import type { GrantStanding } from '../grants/grants.js';

/** What Monban knows about one request while the engine works on it. */
export interface Call {
  exchange: Exchange;
  /** The query of a GET, or the body of a POST. */
  params: URLSearchParams;
  /** Who is signed in, in the browser that sent it. */
  browser?: Principal;
  /** The `scope` of its request object, which takes the place of the one in `params`. */
  enclosed?: { scope?: string };
  /** Its client, and the API that it wants a token for, each read once. */
  parties?: Parties;
  /** The grant behind its code or token, read once. */
  standing?: GrantStanding;
  /** Why Monban refused its grant, which the client is not told. */
  cause?: string;
  /** What went wrong on Monban's side, if anything did. */
  failure?: unknown;
}

export type EngineContext = KoaContextWithOIDC;

const calls = new WeakMap<object, Call>();

export const attach = (request: object, call: Call): void => void calls.set(request, call);

type MaybeContext = Pick<EngineContext, 'req'> | undefined;

export const callIfAny = (ctx: MaybeContext): Call | undefined => ctx && calls.get(ctx.req);

export function callOf(ctx: MaybeContext): Call {
  const call = callIfAny(ctx);
  if (!call) throw new Error('The engine is not working on a request');
  return call;
}
