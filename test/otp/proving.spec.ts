import { METHODS, outcome, PASSWORD, succeeded, useMonban } from '../support/index.js';
import { codesOf, NO_COOLDOWN } from './codes.js';

const purpose = 'EMAIL_VERIFICATION';

describe.each(METHODS)('proving an address (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, ...NO_COOLDOWN });
  const { mailed, verify, follow, reset } = codesOf(monban);
  const isVerified = async (user) => (await succeeded(user.get('/users/me'))).emailVerified;
  const login = ({ email }) => outcome(monban.client().login(email));

  describe.each([
    ['code', ({ email }, { code }, more, by) => verify(email, code, { purpose, ...more }, by)],
    ['link', (_, { token }, more, by) => follow(token, more, by)],
  ])('by %s', (_, prove) => {
    it("works with the account's session", async () => {
      const user = await monban.signUp();
      const mail = await mailed(user.email, purpose);

      expect(await succeeded(prove(user, mail, {}, user))).toEqual({ verified: true });
      expect(await isVerified(user)).toBe(true);
      expect(await login(user)).toBe('200');
    });

    it('otherwise asks for the password, and is not spent until that is right', async () => {
      const [user, other] = [await monban.signUp(), await monban.signUp()];
      const mail = await mailed(user.email, purpose);
      const attempt = (more, by?) => outcome(prove(user, mail, more, by));

      expect(await attempt({})).toBe('403 reauthentication_required');
      expect(await attempt({}, other)).toBe('403 reauthentication_required');
      expect(await attempt({ password: 'not it' })).toBe('401 invalid_credentials');
      expect(await isVerified(user)).toBe(false);
      expect(await attempt({ password: PASSWORD })).toBe('200');
      expect(await isVerified(user)).toBe(true);
      expect(await attempt({ password: PASSWORD })).toBe('401 otp_invalid');
    });
  });

  describe.each([
    ['code', async (email) => verify(email, (await mailed(email)).code)],
    ['link', async (email) => follow((await mailed(email)).token)],
    ['reset', async (email) => reset((await mailed(email, 'PASSWORD_RESET')).token)],
  ])('when its owner comes by %s', (_, arrive) => {
    it('takes the password and sessions from a stranger who registered it first', async () => {
      const stranger = await monban.signUp();
      await succeeded(arrive(stranger.email));

      expect((await stranger.get('/users/me')).body).toMatchObject({ reason: 'account_claimed' });
      expect(await outcome(stranger.post('/auth/refresh'))).toBe('401 session_revoked');
      expect(await login(stranger)).toBe('401 invalid_credentials');
      expect(await monban.events(stranger, 'account_claimed')).toHaveLength(1);
    });
  });

  it('takes nothing from an account that an admin created', async () => {
    const user = await monban.signUp();
    await monban.db.query(`UPDATE monban.users SET origin = 'admin' WHERE id = $1`, user.userId);
    await succeeded(follow((await mailed(user.email)).token));

    expect(await isVerified(user)).toBe(true);
    expect(await login(user)).toBe('200');
  });

  it('takes nothing from a user who gives the password along with a sign-in code', async () => {
    const user = await monban.signUp();
    const { code } = await mailed(user.email);
    await succeeded(verify(user.email, code, { password: PASSWORD }));

    expect(await isVerified(user)).toBe(true);
    expect(await login(user)).toBe('200');
  });
});
