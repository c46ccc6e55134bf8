import type { Claims } from './compact.js';
import { JoseError, mismatch } from './jose.error.js';

export interface TimeRules {
  /** Seconds by which the issuer's clock may differ from this one. None by default. */
  clockTolerance?: number;
  /** Seconds since `iat` after which a token counts as expired, whatever `exp` says. */
  maxTokenAge?: number;
  /** The time to judge by. Now by default. */
  currentDate?: Date;
}

type Expected = string | readonly string[];

function timeOf(claims: Claims, claim: string): number | undefined {
  const value = claims[claim];
  if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
  throw mismatch(claim, `${claim} is not a number`);
}

/** Every comparison with NaN is false, so a setting such as `Number(undefined)` would end all expiry. */
export function assertTimeRules({
  clockTolerance = 0,
  maxTokenAge = 0,
  currentDate,
}: TimeRules): void {
  const values = [clockTolerance, maxTokenAge, currentDate?.getTime() ?? 0];
  if (!values.every((value) => typeof value === 'number' && value >= 0)) {
    throw new TypeError(
      'clockTolerance and maxTokenAge are seconds from 0 up, and currentDate is a date',
    );
  }
}

export function checkTimes(claims: Claims, rules: TimeRules): void {
  assertTimeRules(rules);
  const { clockTolerance = 0, maxTokenAge, currentDate = new Date() } = rules;
  const now = currentDate.getTime() / 1000;
  const [exp = Infinity, nbf = -Infinity, iat] = ['exp', 'nbf', 'iat'].map((claim) =>
    timeOf(claims, claim),
  );

  if (now - clockTolerance >= exp)
    throw new JoseError('expired', 'The token has expired', { claim: 'exp' });
  if (now + clockTolerance < nbf) throw mismatch('nbf', 'The token is not valid yet');
  if (maxTokenAge === undefined) return;
  if (iat === undefined || iat > now + clockTolerance)
    throw mismatch('iat', 'iat is missing or in the future');
  if (now - clockTolerance - iat > maxTokenAge) {
    throw new JoseError('expired', 'The token is older than maxTokenAge', { claim: 'iat' });
  }
}

/** RFC 7519, section 2: compared as they are, with no regard for case or a trailing slash. */
export const isOneOf = (value: unknown, expected: Expected): boolean =>
  typeof value === 'string' && [expected].flat().includes(value);

export const hasAudience = ({ aud }: Claims, expected: Expected): boolean =>
  [aud].flat().some((each) => isOneOf(each, expected));
