import {
  ADMIN_EMAIL,
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  succeeded,
  tally,
  useMonban,
} from '../support/index.js';
import { codesOf, NEW_PASSWORD } from './codes.js';

const STRANGERS = "a stranger's password";

describe.each(METHODS)('auth.signup=verified (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, 'auth.signup': 'verified' });
  const { mailed, verify, follow, reset, pass } = codesOf(monban);
  const signUp = (email, more = {}) =>
    monban.client().post('/auth/signup', { email, password: PASSWORD, ...more });
  const login = (email, password?) => outcome(monban.client().login(email, password));

  async function pending(more = {}, email = newEmail()) {
    await succeeded(signUp(email, more));
    return { ...(await monban.inbox.next(email)), email };
  }

  it('lets nobody in until the address is proven', async () => {
    const { email, code } = await pending();
    const proof = { purpose: 'EMAIL_VERIFICATION', password: PASSWORD };

    expect(await login(email)).toBe('403 email_not_verified');
    expect(await login(email, 'not it')).toBe('401 invalid_credentials');
    expect(await succeeded(verify(email, code, proof))).toEqual({ verified: true });
    expect((await monban.signIn(email)).auth.roles).toEqual(['ROLE_TENANT_ADMIN']);
  });

  it('answers the same for a taken address, whose owner is told once and keeps the password', async () => {
    for (const email of [newEmail(), ADMIN_EMAIL]) {
      const { status, body, headers } = await signUp(email, { password: STRANGERS });
      expect([status, body]).toEqual([202, { expiresIn: 300, resendAfter: 60 }]);
      expect(headers['set-cookie']).toBeUndefined();
      expect(tally(await inParallel(3, () => signUp(email)))).toEqual({ 202: 3 });
    }
    const notice = await monban.inbox.next(ADMIN_EMAIL);
    await pending();

    expect(notice).toMatchObject({ subject: expect.stringMatching(/already/), code: undefined });
    expect(monban.inbox.to(ADMIN_EMAIL)).toHaveLength(1);
    expect(await login(ADMIN_EMAIL)).toBe('200');
  });

  it('refuses a taken username whether or not the address is taken', async () => {
    const { email } = await pending({ username: 'taken' });
    const calls = [email, ADMIN_EMAIL, newEmail()].map((to) => signUp(to, { username: 'taken' }));

    expect(tally(await Promise.all(calls))).toEqual({ '409 username_taken': 3 });
  });

  it('makes one account of parallel sign-ups', async () => {
    const email = newEmail();

    expect(tally(await inParallel(6, () => signUp(email)))).toEqual({ 202: 6 });
    await succeeded(follow((await monban.inbox.next(email)).token, { password: PASSWORD }));
    expect((await (await monban.signIn(email)).get('/users/me/tenants')).body).toHaveLength(1);
  });

  it('gives the account to an owner who signs up after a stranger', async () => {
    const { email } = await pending({
      password: STRANGERS,
      username: 'squatter',
      tenantName: 'Squat',
    });
    await pass(60);
    const { token } = await pending({ displayName: 'The Owner', tenantName: 'Home' }, email);
    await succeeded(follow(token, { password: PASSWORD }));
    const { auth } = await monban.signIn(email);

    expect(auth.user).toMatchObject({ displayName: 'The Owner', username: null });
    expect(auth.currentTenant).toMatchObject({ tenantName: 'Home', slug: 'home' });
    expect(await login(email, STRANGERS)).toBe('401 invalid_credentials');
  });

  it('names the tenant after a later sign-up that wins and gave it no name', async () => {
    const { email, token } = await pending({ password: STRANGERS, tenantName: 'Squat' });
    await succeeded(signUp(email, { displayName: 'The Owner' }));
    await succeeded(follow(token, { password: PASSWORD }));

    expect((await monban.signIn(email)).auth.currentTenant).toMatchObject({
      tenantName: 'The Owner',
      slug: expect.stringMatching(/^tenant-/),
    });
  });

  it('keeps an unproven account out after an admin has changed its address', async () => {
    const [root, email] = [await monban.admin(), newEmail()];
    const { items } = await succeeded(root.get(`/admin/users?q=${(await pending()).email}`));
    await succeeded(root.patch(`/admin/users/${items[0].userId}`, { email }));

    expect(await login(email)).toBe('403 email_not_verified');
  });

  it('leaves the account with an owner who signed up before a stranger', async () => {
    const { email, token } = await pending();
    await succeeded(signUp(email, { password: STRANGERS }));
    await succeeded(follow(token, { password: PASSWORD }));
    await pass(60);
    const again = await mailed(email, 'EMAIL_VERIFICATION');

    expect(await outcome(follow(again.token, { password: STRANGERS }))).toBe(
      '401 invalid_credentials',
    );
    expect(await login(email)).toBe('200');
  });

  it("lets the owner in by reset, which a stranger's further sign-ups do not void", async () => {
    const { email } = await pending({ password: STRANGERS });
    const { token } = await mailed(email, 'PASSWORD_RESET');
    await succeeded(signUp(email, { password: STRANGERS }));
    await succeeded(reset(token));

    expect(await login(email, NEW_PASSWORD)).toBe('200');
  });

  it('lets the owner in by sign-in link', async () => {
    const { email } = await pending({ password: STRANGERS });

    expect(await outcome(follow((await mailed(email)).token))).toBe('200');
    expect(await login(email, STRANGERS)).toBe('401 invalid_credentials');
  });
});

describe('auth.signup=closed', () => {
  const monban = useMonban({ 'auth.signup': 'closed' });
  const { mailed, follow } = codesOf(monban);

  it('refuses every sign-up, and still signs users in by code', async () => {
    const signUp = (email) => monban.client().post('/auth/signup', { email, password: PASSWORD });

    expect(await outcome(signUp(newEmail()))).toBe('403 forbidden');
    expect(await outcome(signUp(ADMIN_EMAIL))).toBe('403 forbidden');
    expect(await outcome(follow((await mailed(ADMIN_EMAIL)).token))).toBe('200');
  });
});
