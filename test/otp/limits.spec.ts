import { jest } from '@jest/globals';
import { Transaction } from '../../src/database/index.js';
import {
  inParallel,
  newEmail,
  outcome,
  outcomeOf,
  tally,
  useMonban,
  useServers,
} from '../support/index.js';
import { codesOf, wrongFor } from './codes.js';

const DAY = 86_400;

describe('limits on codes', () => {
  const monban = useMonban({ 'auth.otp.dailySends': 3, 'auth.otp.dailyGuesses': 4 });
  const { request, mailed, verify, follow, pass, provenUser } = codesOf(monban);
  const later = (call) => pass(60).then(call);

  it('sends one of many parallel requests, and tells the others how long to wait', async () => {
    const { email } = await provenUser();
    const responses = await inParallel(10, () => request(email));
    const waits = responses.flatMap(({ headers }) => headers['retry-after'] ?? []).map(Number);

    expect(tally(responses)).toEqual({ 202: 1, '429 rate_limited': 9 });
    expect(waits.filter((wait) => wait > 0 && wait <= 60)).toHaveLength(9);
    expect(await outcome(verify(email, (await monban.inbox.next(email)).code))).toBe('200');
    expect(await outcome(request(email))).toBe('429 rate_limited');
    expect(await outcome(request(email, 'PASSWORD_RESET'))).toBe('202');
    expect(await outcome(later(() => request(email)))).toBe('202');
  });

  it("caps a day's sends, with a separate allowance for the user's own browsers", async () => {
    const user = await provenUser();
    for (let i = 0; i < 3; i++) await later(() => mailed(user.email));
    const refused = await later(() => request(user.email));

    expect(outcomeOf(refused)).toBe('429 rate_limited');
    expect(Number(refused.headers['retry-after'])).toBeGreaterThan(DAY / 2);
    expect(await outcome(request(user.email, 'LOGIN', user))).toBe('202');
    await pass(DAY);
    expect(await outcome(request(user.email))).toBe('202');
  });

  it("caps a day's guesses over all purposes, and spares the link and the user's browsers", async () => {
    const user = await provenUser();
    const { email } = user;
    const [login, reset] = [await mailed(email), await mailed(email, 'PASSWORD_RESET')];
    const guess = ({ code }, purpose) => verify(email, wrongFor(code), { purpose });
    await inParallel(2, () => guess(login, 'LOGIN'));
    const responses = await inParallel(6, () => guess(reset, 'PASSWORD_RESET'));

    expect(tally(responses)).toEqual({ '401 otp_invalid': 2, '429 rate_limited': 4 });
    expect(await outcome(verify(email, login.code))).toBe('429 rate_limited');
    expect(await outcome(follow(reset.token))).toBe('200');
    expect(await outcome(verify(email, login.code, {}, user))).toBe('200');
  });

  describe('for an address without an account', () => {
    const addresses = {};

    beforeEach(async () => {
      const [known, deactivated] = await inParallel(2, provenUser);
      const deactivate = 'UPDATE monban.users SET is_active = false WHERE id = $1';
      await monban.db.query(deactivate, deactivated.userId);
      Object.assign(addresses, { known: known.email, off: deactivated.email, none: newEmail() });
    });

    /** Runs into every limit. No code has seven digits, so each guess is wrong. */
    async function transcriptFor(email) {
      const answers = [];
      const [ask, guess] = [() => request(email), () => verify(email, '1234567')];
      const askLater = () => later(ask);
      const calls = [guess, ask, ask, guess, guess, guess, guess, askLater, guess, guess];
      for (const call of [...calls, askLater, askLater]) {
        const { status, body, headers } = await call();
        answers.push({ status, body: { ...body, requestId: 0 }, headers: Object.keys(headers) });
      }
      return answers;
    }

    it('are met with the same answers, and no mail', async () => {
      const { known, off, none } = addresses;
      const [unknown, deactivated] = [await transcriptFor(none), await transcriptFor(off)];
      const expected = await transcriptFor(known);
      await monban.inbox.next(known);

      expect(expected.map(({ status }) => status).join(' ')).toBe(
        '401 202 429 401 401 401 401 202 401 429 202 429',
      );
      expect(unknown).toEqual(expected);
      expect(deactivated).toEqual(expected);
      expect([...monban.inbox.to(none), ...monban.inbox.to(off)]).toEqual([]);
    });

    it('cost the same statements', async () => {
      const sent = jest.spyOn(Transaction.prototype, 'send');
      async function statementsFor(email) {
        sent.mockClear();
        await transcriptFor(email);
        // Periodic jobs have transactions of their own.
        const isOurs = (tx) =>
          sent.mock.calls.some(
            ([{ values }], i) => sent.mock.contexts[i] === tx && values.includes(email),
          );
        return sent.mock.calls
          .filter((_, i) => isOurs(sent.mock.contexts[i]))
          .map(([{ text }]) => text);
      }
      const [known, none] = [
        await statementsFor(addresses.known),
        await statementsFor(addresses.none),
      ];
      sent.mockRestore();

      expect(known.join()).toContain('INSERT INTO monban.mail_outbox');
      expect(none).toEqual(known);
    });
  });
});

describe('one client', () => {
  const start = useServers({ 'rateLimit.enabled': true, 'rateLimit.requestsPerAddress': 2 });

  it('is capped on each public route, whatever addresses and tokens it tries', async () => {
    const { request, follow, reset } = codesOf(await start());
    for (const call of [() => request(newEmail()), () => follow('x'), () => reset('x')]) {
      expect(tally(await inParallel(4, call))['429 rate_limited']).toBe(2);
    }
  });
});
