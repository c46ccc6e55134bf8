import type { RefreshFamily, Rotation } from '../../sessions/index.js';

export type Verdict =
  /** The current token: replace it. */
  | 'rotate'
  /** Replaced a moment ago, by a racing tab or a retry: hand out the current token again. */
  | 'repeat'
  /** Its successor never arrived: void that one and make another. */
  | 'reissue'
  /** Two parties hold tokens of this session: end it. */
  | 'reuse'
  /** Signed by Monban but ahead of the session, as after restoring a backup. */
  | 'unknown';

interface Presented {
  hash: string;
  counter: number;
}

/** Keeps the session row small. No honest client rotates this often within one grace period. */
const REMEMBERED_ROTATIONS = 32;

/** 96 bits of the hash of a token whose signature has been checked already. */
const fingerprintOf = (hash: string) => hash.slice(0, 16);

/** Decides what a genuine refresh token is worth now. A `grace` of 0 turns both allowances off. */
export function judge(presented: Presented, family: RefreshFamily, grace: number): Verdict {
  if (presented.hash === family.hash) return 'rotate';
  if (presented.counter >= family.counter) return 'unknown';

  const own = family.rotations.find(([print]) => print === fingerprintOf(presented.hash));
  if (!own || grace === 0) return 'reuse';
  if (family.now - own[1] <= grace) return 'repeat';
  return own === family.rotations[0] && !family.isDelivered ? 'reissue' : 'reuse';
}

/** The family's rotations once `presented` has a new successor. A voided token never gets in. */
export function rotationsAfter(
  presented: Presented,
  family: RefreshFamily,
  grace: number,
): Rotation[] {
  const fingerprint = fingerprintOf(presented.hash);
  const recent = family.rotations.filter(
    ([print, at]) => print !== fingerprint && family.now - at <= grace,
  );
  const latest: Rotation = [fingerprint, family.now];
  return [latest, ...recent].slice(0, REMEMBERED_ROTATIONS);
}
