import type { Jwk } from '../jose/index.js';
import type { AccessClaims } from './access-claims.js';
import { isExpired, objectionsTo } from './objections.js';
import { settingsOf, type VerifierOptions } from './options.js';
import { assertSigned, readToken } from './signed-token.js';
import { Subscription } from './subscription.js';
import { VerifyError, type VerifyErrorReason } from './verify.error.js';

export interface Verifier {
  /**
   * Resolves to the claims of an access token that is in force. It makes no network call.
   *
   * @param proof.jkt the thumbprint of the key whose DPoP proof the caller has checked.
   * @throws VerifyError
   */
  verify(this: void, token: string, proof?: { jkt?: string }): Promise<AccessClaims>;
  /** Resolves if tokens can be checked, for a start-up or a health check. @throws VerifyError */
  ready(this: void): Promise<void>;
  close(this: void): Promise<void>;
}

/** How long after its creation a verifier waits for its first catch-up, instead of refusing. */
const START_MS = 5000;
/** The longest that a token waits for the news that would let it in. */
const NEWS_MS = 1000;
/** `iat` is rounded down, and Monban's instances have clocks of their own. */
const SLACK_SECONDS = 3;

/** No later fact takes these back, so there is nothing to wait for. */
const FINAL: VerifyErrorReason[] = ['revoked', 'grant_ended', 'superseded'];

/**
 * Checks Monban's access tokens offline, and follows its feed of revocations until it is closed.
 *
 * @example
 * const verifier = createVerifier({ issuer, audience, clientId, clientSecret });
 * const { sub, tenantId, roles } = await verifier.verify(token);
 */
export function createVerifier(options: VerifierOptions): Verifier {
  const settings = settingsOf(options);
  const feed = new Subscription(settings);
  const { replica } = feed;
  const started = feed.started(START_MS);

  async function ready(): Promise<void> {
    await started;
    feed.assertInTouch();
  }

  /** A new token can overtake the feed, with a key or a role that is yet to be heard of here. */
  const mayBeAhead = ({ iat }: AccessClaims) => iat > replica.sync.time - SLACK_SECONDS;

  async function keyFor(kid: string, claims: AccessClaims): Promise<Jwk> {
    const find = () => replica.keys.find((key) => key.kid === kid);
    const isNew = !find() && !replica.stateOf('key', kid) && mayBeAhead(claims);
    if (isNew && !(await feed.caughtUp(NEWS_MS)) && !find()) throw feed.fault();
    if (replica.stateOf('key', kid)) throw new VerifyError('key_withdrawn');
    const key = find();
    if (key) return key;
    // A retired key is dropped once all its tokens have expired.
    throw new VerifyError(isExpired(claims, replica) ? 'expired' : 'unknown_key');
  }

  async function verify(token: string, { jkt }: { jkt?: string } = {}): Promise<AccessClaims> {
    const { kid, claims } = readToken(token, settings, jkt);
    await ready();
    await assertSigned(token, await keyFor(kid, claims));

    const early = [...objectionsTo(claims, replica)];
    // A session that has only passed its `endsAt` may have been renewed at the last moment.
    const hasEnded = claims.session_id && replica.stateOf('session', claims.session_id)?.ended;
    const mayPass = early.length > 0 && !hasEnded && !early.some((why) => FINAL.includes(why));
    if (mayPass && mayBeAhead(claims)) await feed.caughtUp(NEWS_MS);

    if (isExpired(claims, replica)) throw new VerifyError('expired');
    const [objection] = objectionsTo(claims, replica);
    if (objection) throw new VerifyError(objection);
    return claims;
  }

  return { verify, ready, close: () => feed.close() };
}
