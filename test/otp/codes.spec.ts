import {
  newEmail,
  outcome,
  SECRET,
  succeeded,
  until,
  useMonban,
  useServers,
} from '../support/index.js';
import { codesOf, NO_COOLDOWN } from './codes.js';

describe('a code', () => {
  const monban = useMonban({ ...NO_COOLDOWN, 'auth.otp.dailySends': 1000 });
  const { mailed, verify, provenUser } = codesOf(monban);
  const split = (separator) => (code) => code.slice(0, 3) + separator + code.slice(3);

  it.each([
    ['spaces and a line break', (code) => ` ${split('\u00a0')(code)}\r\n`],
    ['a hyphen', split('-')],
    ['a Japanese long-vowel sign', split('ー')],
    ['full-width digits', (code) => code.replace(/\d/g, (n) => '０１２３４５６７８９'[n])],
    ['invisible marks', (code) => `\u202a${split('\u200b')(code)}\u202c`],
  ])('is taken with %s', async (_, type) => {
    const { email } = await provenUser();
    const { code } = await mailed(email);

    expect(await outcome(verify(email, type(code)))).toBe('200');
  });

  it('is taken as a JSON number that has lost its leading zero', async () => {
    const { email } = await provenUser();
    let code;
    do ({ code } = await mailed(email));
    while (!code.startsWith('0'));

    expect(await outcome(verify(email, Number(code)))).toBe('200');
  });

  it('loses no attempt to what cannot be a code', async () => {
    const { email } = await provenUser();
    const { code } = await mailed(email);
    for (const bad of [undefined, null, '', '12345', 'abcdef', -1, 1.5, 1e30, [code], {}]) {
      expect((await verify(email, bad)).body.errors).toMatchObject([{ field: 'otpCode' }]);
    }

    expect(await outcome(verify(email, code, { purpose: 'EMAIL_CHANGE' }))).toBe(
      '400 validation_failed',
    );
    expect(await outcome(verify(email, undefined, { code }))).toBe('200');
  });
});

describe('stored codes', () => {
  const start = useServers();

  it('are not in a backup, nor are links or the addresses that strangers typed', async () => {
    const monban = await start({ 'auth.otp.digits': 10 });
    const { request, mailed, provenUser } = codesOf(monban);
    const { code, token } = await mailed((await provenUser()).email);
    const unknown = newEmail();
    await succeeded(request(unknown));
    const dump = await monban.db.dump();

    expect(code).toHaveLength(10);
    for (const secret of [code, token, unknown]) expect(dump).not.toContain(secret);
  });

  it('outlive a change of auth.secret, and can still be cancelled after it', async () => {
    const monban = await start();
    const { mailed, verify, follow, provenUser } = codesOf(monban);
    const [first, second] = [await provenUser(), await provenUser()];
    const [kept, cancelled] = [await mailed(first.email), await mailed(second.email)];
    await monban.restart({ 'auth.secret': `${SECRET} either`, 'auth.previousSecrets': [SECRET] });
    await mailed(second.email);

    expect(await outcome(verify(first.email, kept.code))).toBe('200');
    expect(await outcome(follow(cancelled.token))).toBe('401 otp_invalid');
  });

  it('go with their user, and are purged once they have expired', async () => {
    const monban = await start({ 'housekeeping.interval': 1 });
    const { request, mailed, pass, provenUser } = codesOf(monban);
    const user = await provenUser();
    await mailed(user.email);
    await succeeded(request(newEmail()));
    const rows = () => monban.db.query('SELECT user_id FROM monban.challenges');

    await monban.db.query('DELETE FROM monban.users WHERE id = $1', user.userId);
    expect(await rows()).toEqual([{ user_id: null }]);
    await pass(300);
    await until(async () => (await rows()).length === 0);
  });
});
