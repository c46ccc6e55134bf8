import { randomUUID } from 'node:crypto';
import { StandIns } from '../federation/stand-ins.js';
import { METHODS, newEmail, PASSWORD, until } from '../support/index.js';
import { claimsOn, useExampleApp } from './example-app.js';
import {
  expectAccessible,
  field,
  follow,
  heading,
  openPage,
  press,
  sees,
  signedInPage,
  submitCode,
  submitPassword,
} from './pages.js';
import { freeAddress, useBrowser } from './support.js';

const NAME = 'Photos <b>&</b> "more"';
const ALLOW = `Allow ${NAME}?`;
const newProfile = useBrowser();

describe.each(METHODS)('signing in to an app (%s)', (method) => {
  const world = new StandIns();
  const site = world.monban;
  beforeAll(async () => {
    site.url = await freeAddress();
    const basePath = method === 'session' ? { basePath: '/identity' } : {};
    await world.start({ publicUrl: site.url, 'auth.method': method, ...basePath });
  });
  afterAll(() => world.stop());
  const ours = useExampleApp(site, { client_name: 'Notes', first_party: true });
  const theirs = useExampleApp(site, {
    client_name: NAME,
    client_uri: 'https://photos.example.com',
    policy_uri: 'https://photos.example.com/privacy',
  });

  const emailOn = async (page) => (await claimsOn(page)).email;

  async function signedInToOurs(options?) {
    const user = await site.signUp();
    const profile = await newProfile(options);
    const page = await ours.signIn(profile);
    await submitPassword(page, user.email);
    return { user, profile, page, claims: await claimsOn(page) };
  }

  async function askForCode(page, email) {
    await press(page, 'Sign in with an emailed code');
    await field(page, 'Email address').fill(email);
    await press(page, 'Email me a code');
    await heading(page, 'Check your email');
  }

  const authorizeUrl = (query) =>
    `${site.url}/authorize?${new URLSearchParams({
      client_id: ours.clientId,
      redirect_uri: `${ours.url}/callback`,
      response_type: 'code',
      scope: 'openid',
      ...query,
    })}`;

  it('names the app, asks for consent once, and lets the app refresh', async () => {
    const { email, userId } = await site.signUp();
    const profile = await newProfile();
    const page = await theirs.signIn(profile, { login_hint: email });
    await sees(page, `Continue to ${NAME}.`);
    expect(await field(page, 'Email or username').inputValue()).toBe(email);
    await expectAccessible(page);
    await submitPassword(page, email);

    await heading(page, ALLOW);
    await sees(page, email);
    expect(await page.getByRole('listitem').allInnerTexts()).toEqual([
      'Know who you are when you sign in',
      'See your name and profile',
      'See your email address',
      'Keep its access after you sign out',
    ]);
    const policy = page.getByRole('link', { name: 'Privacy policy' });
    expect(await policy.getAttribute('href')).toBe('https://photos.example.com/privacy');
    await expectAccessible(page);
    await press(page, 'Allow');
    expect(await claimsOn(page)).toMatchObject({ sub: userId, email, aud: theirs.clientId });

    await press(page, 'Refresh');
    await sees(page, 'Refreshes: 1');
    expect(await emailOn(await theirs.signIn(profile, {}))).toBe(email);
  });

  it('tells the app when the user cancels or denies', async () => {
    const { email } = await site.signUp();
    const page = await theirs.signIn(await newProfile());
    await press(page, 'Cancel and go back to the app');
    await sees(page, 'access_denied');
    await follow(page, 'Sign in');
    await submitPassword(page, email);
    await press(page, 'Deny');
    await sees(page, 'access_denied');
    await follow(page, 'Sign in');
    await heading(page, ALLOW);
  });

  it('does not ask someone who is signed in, and lets them consent as someone else', async () => {
    const [first, second] = [await site.signUp(), await site.signUp()];
    const profile = await newProfile();
    await signedInPage(profile, site, first.email);
    expect(await emailOn(await ours.signIn(profile))).toBe(first.email);

    const page = await theirs.signIn(profile);
    await press(page, 'Not you?');
    await submitPassword(page, second.email);
    await sees(page, second.email);
    await press(page, 'Allow');
    expect(await emailOn(page)).toBe(second.email);
  });

  it('takes a mailed code', async () => {
    const { email } = await site.signUp();
    const page = await ours.signIn(await newProfile());
    await askForCode(page, email);
    await submitCode(page, site, email);
    expect(await claimsOn(page)).toMatchObject({ email, email_verified: true });
  });

  it('moves on when the mailed link is opened in another tab', async () => {
    const { email } = await site.signUp();
    const profile = await newProfile();
    const page = await ours.signIn(profile);
    await askForCode(page, email);
    const other = await profile.newPage();
    await other.goto((await site.inbox.next(email)).link);
    await press(other, 'Sign in');
    await heading(other, 'You are signed in');
    expect(await emailOn(page)).toBe(email);
  });

  it('comes back from a reset link that was opened in the same tab', async () => {
    const { email } = await site.signUp();
    const page = await ours.signIn(await newProfile());
    await follow(page, 'Forgot your password?');
    await field(page, 'Email address').fill(email);
    await press(page, 'Send reset email');
    await page.goto((await site.inbox.next(email)).link);
    await field(page, 'New password').fill('a brand new password');
    await press(page, 'Save password');
    await follow(page, 'Sign in');
    await submitPassword(page, email, 'a brand new password');
    expect(await emailOn(page)).toBe(email);
  });

  it('signs a new user up, in their time zone', async () => {
    const email = newEmail();
    const page = await ours.signIn(await newProfile({ timezoneId: 'Asia/Tokyo' }));
    await follow(page, 'Create an account');
    await field(page, 'Email address').fill(email);
    await field(page, 'Password').fill(PASSWORD);
    await press(page, 'Create account');
    expect(await claimsOn(page)).toMatchObject({ email, zoneinfo: 'Asia/Tokyo' });
  });

  it('comes back from another provider, with its refusal or its user', async () => {
    const { user, page } = await signedInToOurs();
    await follow(page, 'Sign in again');
    world.signsInAs({ sub: randomUUID(), email: user.email, email_verified: true });
    await follow(page, 'Continue with Acme SSO');
    expect(await page.getByRole('alert').innerText()).toMatch(/already has an account here/);
    await sees(page, 'Continue to Notes.');

    const email = newEmail();
    world.signsInAs({ sub: randomUUID(), email, email_verified: true });
    await follow(page, 'Continue with Acme SSO');
    expect(await emailOn(page)).toBe(email);
  });

  it('shows the form to someone who is signed in, for prompt=login', async () => {
    const { user, page } = await signedInToOurs();
    await follow(page, 'Sign in again');
    await sees(page, 'Notes asks you to sign in again.');
    await page.reload();
    expect(await field(page, 'Email or username').inputValue()).toBe(user.email);
    await expectAccessible(page);

    await follow(page, 'Forgot your password?');
    await field(page, 'Email address').fill(user.email);
    await press(page, 'Send reset email');
    await submitCode(page, site, user.email);
    await field(page, 'New password').fill('a brand new password');
    await press(page, 'Save password');
    await follow(page, 'Sign in');
    await submitPassword(page, user.email, 'a brand new password');
    expect(await emailOn(page)).toBe(user.email);
  });

  it('accepts the same user again, or another, for prompt=login', async () => {
    const { user, page } = await signedInToOurs();
    for (const { email } of [user, await site.signUp()]) {
      await follow(page, 'Sign in again');
      await submitPassword(page, email);
      expect(await emailOn(page)).toBe(email);
    }
  });

  it('says so, without looping, when the app expects another account', async () => {
    const { user, page } = await signedInToOurs();
    await page.goto(authorizeUrl({}));
    const answer = await fetch(`${site.url}/oauth/token`, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`${ours.clientId}:${ours.secret}`)}` },
      body: new URLSearchParams({
        grant_type: 'authorization_code',
        code: new URL(page.url()).searchParams.get('code'),
        redirect_uri: `${ours.url}/callback`,
      }),
    });

    const other = await (await newProfile()).newPage();
    await other.goto(authorizeUrl({ id_token_hint: (await answer.json()).id_token }));
    await submitPassword(other, (await site.signUp()).email);
    await sees(other, 'Notes expects another account. Sign in with the one that you use there.');
    await submitPassword(other, user.email);
    await other.waitForURL(/callback\?code=/);
  });

  it('finishes two tabs of one app with one sign-in', async () => {
    const { email } = await site.signUp();
    const profile = await newProfile();
    const tabs = [await ours.signIn(profile), await ours.signIn(profile)];
    for (const tab of tabs) await sees(tab, 'Continue to Notes.');
    await submitPassword(tabs[0], email);
    for (const tab of tabs) expect(await emailOn(tab)).toBe(email);
  });

  it('lists an app in the account, and withdraws its access', async () => {
    const { email } = await site.signUp();
    const profile = await newProfile();
    const account = await signedInPage(profile, site, email, '/account/apps');
    await sees(account, 'No connected apps');
    const page = await theirs.signIn(profile);
    await press(page, 'Allow');
    await claimsOn(page);

    await account.reload();
    await heading(account, NAME);
    await sees(account, 'See your email address');
    await expectAccessible(account);
    await press(account, `Withdraw access from ${NAME}`);
    await press(account, 'Withdraw access');
    await sees(account, 'No connected apps');

    await press(page, 'Refresh');
    await follow(page, 'Sign in');
    await heading(page, ALLOW);
  });

  it('signs out of Monban from the app, without a question', async () => {
    const { profile, page } = await signedInToOurs();
    await press(page, 'Sign out');
    await follow(page, 'Sign in');
    await sees(page, 'Continue to Notes.');
    await heading(await openPage(profile, site), 'Sign in');
  });

  it('asks before a logout that no app has proven, and tells the app of it', async () => {
    const { profile, page } = await signedInToOurs();
    const question = await profile.newPage();
    await question.goto(`${site.url}/oauth/logout`);
    await heading(question, 'Sign out of Monban?');
    await expectAccessible(question);
    await press(question, 'Stay signed in');
    await heading(question, 'You are still signed in');
    await follow(question, 'Go to your account');
    await heading(question, 'Profile');

    await question.goto(`${site.url}/oauth/logout`);
    await press(question, 'Sign out');
    await heading(question, 'You have signed out');
    await until(async () => {
      await page.reload();
      return page.getByRole('link', { name: 'Sign in', exact: true }).isVisible();
    });
  });

  it('returns to the app after the logout question', async () => {
    const { page } = await signedInToOurs();
    const query = { client_id: ours.clientId, post_logout_redirect_uri: `${ours.url}/` };
    await page.goto(`${site.url}/oauth/logout?${new URLSearchParams(query)}`);
    await sees(page, 'Notes asks to sign you out.');
    await press(page, 'Sign out');
    await heading(page, 'Example app');
  });

  it('explains a request that is not this browser’s, or is over', async () => {
    const { email } = await site.signUp();
    const profile = await newProfile();
    const page = await theirs.signIn(profile);
    await submitPassword(page, email);
    await heading(page, ALLOW);
    const stranger = await (await newProfile()).newPage();
    await stranger.goto(page.url());
    await heading(stranger, 'This request has expired');
    await expectAccessible(stranger);

    const copy = await profile.newPage();
    await copy.goto(page.url());
    await press(copy, 'Allow');
    await claimsOn(copy);
    await press(page, 'Allow');
    await heading(page, 'This request has expired');
  });

  it('shows an error that cannot go back to the app, in the browser’s language', async () => {
    for (const [locale, title] of [
      ['en-US', 'This request cannot be completed'],
      ['ja-JP', 'このリクエストは完了できません'],
    ]) {
      const page = await (await newProfile({ locale })).newPage();
      const response = await page.goto(authorizeUrl({ redirect_uri: `${ours.url}/<b>other` }));
      expect(response.status()).toBe(400);
      await heading(page, title);
      expect(await page.locator('.alert').innerText()).toContain('redirect_uri');
      await expectAccessible(page);
    }
  });
});
