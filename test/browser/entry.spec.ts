import { ADMIN_EMAIL, newEmail, PASSWORD, succeeded } from '../support/index.js';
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
import { useBrowser, useSite } from './support.js';

const newProfile = useBrowser();

async function visit(url, options?) {
  const page = await (await newProfile(options)).newPage();
  await page.goto(url);
  return page;
}

async function signUp(site, email) {
  const page = await visit(`${site.url}/ui/sign-up`, { timezoneId: 'Asia/Tokyo' });
  await field(page, 'Email address').fill(email);
  await field(page, 'Password').fill(PASSWORD);
  await press(page, 'Create account');
  return page;
}

describe('the way in', () => {
  const site = useSite(() => ({ basePath: '/identity', 'auth.otp.resendAfter': 1 }));
  const mailedLink = async (email) => (await site.inbox.next(email)).link;

  async function invite(email) {
    const owner = await site.signUp({ tenantName: 'Example Labs' });
    await succeeded(owner.post(`/admin/tenants/${owner.tenantId}/invitations`, { email }));
    return mailedLink(email);
  }

  it('words its errors, in the visitor’s language', async () => {
    const page = await visit(site.url);
    await press(page, 'Sign in');
    await sees(page, 'Fill in this field.');
    expect(await page.evaluate('document.activeElement.autocomplete')).toBe('username');
    await submitPassword(page, newEmail());
    await sees(page, 'The email, username or password is not correct.');
    await expectAccessible(page);

    await press(page, '日本語');
    await page.reload();
    await submitPassword(page, newEmail());
    await sees(page, 'メールアドレス、ユーザー名、またはパスワードが正しくありません。');
    expect(await page.title()).toBe('ログイン · Monban');
    expect(await page.locator('html').getAttribute('lang')).toBe('ja');
  });

  it('signs up, in the device’s time zone, and not twice', async () => {
    const email = newEmail();
    const page = await signUp(site, email);
    await heading(page, 'Profile');
    expect(await field(page, 'Time zone').inputValue()).toBe('Asia/Tokyo');

    const again = await signUp(site, email);
    await sees(again, 'This email address already has an account.');
    await expectAccessible(again);
  });

  it('keeps a link for its owner’s click when a mail scanner has opened it', async () => {
    const { email } = await site.signUp();
    await site.client().post('/auth/otp/request', { email, purpose: 'LOGIN' });
    const link = await mailedLink(email);
    const scanner = await visit(link);
    await scanner.waitForLoadState('networkidle');
    await expectAccessible(scanner);

    const page = await visit(link);
    await page.getByText(/signing in this way removes your password/).waitFor();
    await press(page, 'Keep my password');
    await field(page, 'Password').fill(PASSWORD);
    await press(page, 'Sign in');
    await heading(page, 'Profile');
    expect((await site.client().login(email)).status).toBe(200);
    await press(scanner, 'Sign in');
    await heading(scanner, 'This link no longer works');
  });

  it('resets a password with a code that was sent again', async () => {
    const { email } = await site.signUp();
    const page = await visit(site.url);
    await follow(page, 'Forgot your password?');
    await field(page, 'Email address').fill(email);
    await press(page, 'Send reset email');
    await site.inbox.next(email);
    await press(page, 'Send a new code');
    await expectAccessible(page);
    await submitCode(page, site, email);
    await field(page, 'New password').fill('short');
    await press(page, 'Save password');
    await sees(page, 'Use 8 to 1,024 characters.');
    await field(page, 'New password').fill('a new password');
    await press(page, 'Save password');
    await follow(page, 'Sign in');
    await submitPassword(page, email, 'a new password');
    await heading(page, 'Profile');
  });

  it('sets up an account that an admin made, once', async () => {
    const email = newEmail();
    await succeeded((await site.admin()).post('/admin/users', { email }));
    const page = await visit(await mailedLink(email));
    await field(page, 'New password').fill(PASSWORD);
    await expectAccessible(page);
    await press(page, 'Save password');
    await heading(page, 'Your password is saved');
    await page.reload();
    await follow(page, 'Get a new link');
    await follow(page, 'Back to sign in');
    await submitPassword(page, email);
    await sees(page, /You are not in a tenant/);
  });

  it('takes an invitation from someone new', async () => {
    const page = await visit(await invite(newEmail()));
    await field(page, 'Password').fill(PASSWORD);
    await expectAccessible(page);
    await press(page, 'Accept invitation');
    await page.getByRole('button', { name: 'Switch tenant: Example Labs' }).waitFor();
  });

  it('leads from the wrong account to the invited one', async () => {
    const [invited, other] = [await site.signUp(), await site.signUp()];
    const page = await signedInPage(await newProfile(), site, other.email);
    await page.goto(await invite(invited.email));
    await sees(page, /You are signed in as/);
    await press(page, 'Sign out');
    await follow(page, 'Sign in to accept');
    await submitPassword(page, invited.email);
    await press(page, 'Accept invitation');
    await page.getByRole('button', { name: 'Switch tenant: Example Labs' }).waitFor();
  });

  it('returns to this origin or a listed one, and to no other', async () => {
    const listed = site.url.replace('127.0.0.1', 'localhost');
    await site.restart({ 'cors.origins': [new URL(listed).origin] });
    const page = await signedInPage(await newProfile(), site, (await site.signUp()).email);
    const home = `${site.url}/ui/account`;
    for (const [returnTo, end] of [
      ['/identity/auth/health', `${site.url}/auth/health`],
      [`${listed}/auth/health`, `${listed}/auth/health`],
      ['/\\evil.example', home],
      ['javascript:alert(1)', home],
    ]) {
      await page.goto(`${site.url}/ui/sign-in?${new URLSearchParams({ returnTo })}`, {
        waitUntil: 'commit',
      });
      await page.waitForURL(end);
    }
  });
});

describe('with auth.signup=verified', () => {
  const site = useSite(() => ({ 'auth.signup': 'verified', 'auth.method': 'session' }));

  it('signs a new user in once they give the code, even if they come back for it', async () => {
    const email = newEmail();
    await heading(await signUp(site, email), 'Check your email');
    const page = await visit(site.url);
    await submitPassword(page, email);
    await submitCode(page, site, email);
    await heading(page, 'Profile');
  });

  it('asks for the password when the link is opened elsewhere', async () => {
    const email = newEmail();
    await signUp(site, email);
    const page = await visit((await site.inbox.next(email)).link);
    await press(page, 'Confirm address');
    await field(page, 'Password').fill(PASSWORD);
    await press(page, 'Confirm address');
    await heading(page, 'Your address is confirmed');
  });
});

describe('with auth.signup=closed and a brand', () => {
  const logo = 'data:image/svg+xml,%3Csvg%20xmlns=%22http://www.w3.org/2000/svg%22/%3E';
  const site = useSite(() => ({ 'auth.signup': 'closed', brand: { name: 'Acme', logo } }));

  it('offers no sign-up', async () => {
    const page = await openPage(await newProfile(), site, '/sign-up');
    await heading(page, 'By invitation only');
    await follow(page, 'Sign in');
    await sees(page, 'Welcome back to Acme.');
    expect(await page.locator('img').getAttribute('src')).toBe(logo);
    expect(await page.getByRole('link', { name: 'Create an account' }).count()).toBe(0);
  });

  it.each(['#ffff00', '#000000', '#777777'])('stays readable in %s', async (color) => {
    await site.restart({ brand: { color } });
    const page = await signedInPage(await newProfile(), site, ADMIN_EMAIL);
    await heading(page, 'Profile');
    await expectAccessible(page);
  });
});
