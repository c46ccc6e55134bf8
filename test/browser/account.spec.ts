import { newEmail, PASSWORD, succeeded } from '../support/index.js';
import {
  expectAccessible,
  field,
  follow,
  heading,
  press,
  sees,
  signedInPage,
  submitCode,
} from './pages.js';
import { useBrowser, useSite } from './support.js';

const newProfile = useBrowser();

describe('the account pages', () => {
  const site = useSite(() => ({ 'auth.recentSignIn': 0 }));
  const open = async (user, path?, options?) =>
    signedInPage(await newProfile(options), site, user.email, path);

  it('save a profile, and follow its language', async () => {
    const page = await open(await site.signUp());
    await field(page, 'Phone number').fill('call me');
    await press(page, 'Save changes');
    await sees(page, 'Enter a number such as +81 3 1234 5678.');
    await expectAccessible(page);

    await field(page, 'Phone number').fill('');
    await field(page, 'Display name').fill('Front desk');
    await field(page, 'Language').selectOption('ja');
    await press(page, 'Save changes');
    await sees(page, 'プロフィールを保存しました。');
    await heading(page, 'Front desk');
  });

  it('confirm and change the address, and change the password', async () => {
    const user = await site.signUp();
    const [second, third] = [newEmail(), newEmail()];
    const page = await open(user, '/account/security');
    async function askFor(email) {
      await press(page, 'Change address');
      await field(page, 'New email address').fill(email);
      await press(page, 'Email me a code');
      await field(page, 'Password').fill(PASSWORD);
      await press(page, 'Email me a code');
    }

    await press(page, 'Confirm address');
    await submitCode(page, site, user.email);
    await sees(page, 'Confirmed');
    await askFor(second);
    await expectAccessible(page);
    await submitCode(page, site, second);
    await sees(page, second);

    await askFor(third);
    await page.goto((await site.inbox.next(third)).link);
    await press(page, 'Confirm address');
    await follow(page, 'Go to your account');
    await sees(page, third);

    await follow(page, 'Sign-in and security');
    await field(page, 'Current password').fill(PASSWORD);
    await field(page, 'New password').fill('a new password');
    await press(page, 'Change password');
    await sees(page, 'Your password is changed.');
    await expectAccessible(page);
    expect((await site.client().login(third, 'a new password')).status).toBe(200);
  });

  it('sign one device out, and then all', async () => {
    const user = await site.signUp();
    const tablet = await site.signIn(user.email, { deviceId: 'Tablet' });
    const page = await open(user, '/account/devices');
    await press(page, 'Sign out: Tablet');
    await sees(page, 'That device is signed out.');
    await expectAccessible(page);
    expect((await tablet.get('/users/me')).status).toBe(401);
    expect((await user.get('/users/me')).status).toBe(200);

    await press(page, 'Sign out everywhere');
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    expect(await page.evaluate('document.activeElement.innerText')).toBe('Sign out everywhere');
    await page.keyboard.press('Enter');
    await press(page, 'Sign out');
    await sees(page, 'You have signed out.');
    expect((await user.get('/users/me')).status).toBe(401);
  });

  it('lead out of a tenant that has been suspended', async () => {
    const user = await site.signUp({ tenantName: 'Example Studio' });
    await site.join(user, (await site.signUp({ tenantName: 'Example Labs' })).tenantId);
    const page = await open(user);
    await succeeded(
      (await site.admin()).patch(`/admin/tenants/${user.tenantId}`, { status: 'suspended' }),
    );
    await follow(page, 'Tenants and licences');
    await page.getByRole('button', { name: 'Switch tenant: Example Labs' }).waitFor();
    await sees(page, 'Suspended');
    await expectAccessible(page);

    await follow(page, 'Profile');
    await sees(page, 'Member');
    expect(await page.getByText('Administration').count()).toBe(0);
    await page.goto(`${site.url}/ui/admin/users`);
    await heading(page, 'Profile');
  });

  it('fit a phone, and move the focus to each new page', async () => {
    const long = 'W'.repeat(120);
    const user = await site.signUp({ displayName: long, tenantName: long });
    const page = await open(user, '/', { viewport: { width: 320, height: 640 } });
    for (const name of ['Devices', 'Tenants and licences', 'Sign-in and security', 'Profile']) {
      await press(page, 'Menu');
      await follow(page, name);
      await page.locator('h1:focus', { hasText: name }).waitFor();
      await page.locator('.loading').waitFor({ state: 'detached' });
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    }
    await press(page, /^Account menu/);
    await expectAccessible(page);
  });
});
