import type { Link } from './seal.js';

/** Both ends are included. Times are seconds since 1970, where they are known. */
export interface Range {
  firstId: string;
  lastId?: string;
  firstAt?: number | null;
  lastAt?: number | null;
}

export interface Fault {
  problem: string;
  range?: Range;
}

export interface Verdict {
  /** The first one. Checking stops there. */
  fault?: Fault;
  /** What was found in order. */
  intact: { events: number; seals: number };
  start?: Link;
  end?: Link;
  unsealed?: { count: number; firstAt: number | null };
}
