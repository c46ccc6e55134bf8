/** What must be zero at the end of a round. */
export const COUNTERS = {
  lostWrite: 'acknowledged writes lost',
  lostEvent: 'audit events lost',
  lostMail: 'mailed codes lost',
  revokedAccepted: 'revoked credentials accepted',
  signedOut: 'users signed out',
  wrongAnswer: 'other wrong answers',
  slowRefusal: 'slow 503s in a known outage',
  brokenChain: 'failures of `audit verify`',
};

/** What Monban has told its clients, kept where no fault can reach it. */
export class Ledger {
  /** `{ email, userId, firstName, isActive, isVerified, awaitedCode, devices, revoked }` */
  accounts = [];
  /** `{ requestId, type }` of the audit event that each acknowledged write must have left. */
  writes = [];
  /** Attempts that ended in a 503 or in nothing. */
  unanswered = 0;
  findings = Object.fromEntries(Object.keys(COUNTERS).map((counter) => [counter, new Set()]));

  acknowledge({ requestId }, type) {
    this.writes.push({ requestId, type });
  }

  count(counter, description) {
    this.findings[counter].add(description);
  }

  /** Whether the answer is a success. A 401 counts under `refusal`, and any other as wrong. */
  expectSuccess({ ok, status, route, outcome }, who, refusal = 'wrongAnswer') {
    if (!ok) this.count(status === 401 ? refusal : 'wrongAnswer', `${who}: ${route}: ${outcome}`);
    return ok;
  }

  expectRefusal({ ok, status, route, outcome }, who) {
    if (status === 401) return;
    this.count(ok ? 'revokedAccepted' : 'wrongAnswer', `${who}: ${route}: ${outcome}`);
  }

  expectProfile(account, user) {
    const expected = {
      firstName: account.firstName,
      isActive: account.isActive,
      emailVerified: account.isVerified,
    };
    for (const [field, value] of Object.entries(expected)) {
      if (user[field] === value) continue;
      this.count('lostWrite', `${account.email}: ${field} is ${user[field]}, not ${value}`);
    }
  }
}
