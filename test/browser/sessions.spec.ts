import { METHODS, succeeded } from '../support/index.js';
import {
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

const ENDED = 'Your session has ended. Please sign in again.';
const newProfile = useBrowser();

describe.each(METHODS)('a session in the pages (%s)', (method) => {
  const site = useSite(() => ({ 'auth.method': method, 'auth.jwt.accessTtl': 2 }));
  const asAdmin = async (path, body?) => succeeded((await site.admin()).post(path, body));
  const header = (page) => page.getByRole('banner').innerText();
  const tokenExpiry = () =>
    new Promise((resolve) => setTimeout(resolve, method === 'jwt' ? 2100 : 0));

  async function licensedUser() {
    const user = await site.signUp({ tenantName: 'Example Studio' });
    const license = {
      subjectType: 'TENANT',
      subjectId: user.tenantId,
      applicationId: 'notes',
      tier: 'professional',
    };
    await asAdmin('/admin/licenses', license);
    return user;
  }

  async function tabsOf(user, count) {
    const profile = await newProfile();
    const tabs = [await signedInPage(profile, site, user.email)];
    while (tabs.length < count) tabs.push(await openPage(profile, site));
    for (const tab of tabs) await heading(tab, 'Profile');
    return tabs;
  }

  async function showsDevices(page) {
    await follow(page, 'Devices');
    await sees(page, 'This device');
    expect(await page.getByRole('alert').count()).toBe(0);
  }

  it('begins with a password, shows the tenant and licence, and is restored with no flash of the form', async () => {
    const [page] = await tabsOf(await licensedUser(), 1);
    expect(await header(page)).toMatch(/Example Studio\s+notes · Professional/);

    await page.addInitScript(() => {
      const look = () => (window.sawForm ||= !!document.querySelector('[name=usernameOrEmail]'));
      new MutationObserver(look).observe(document, { childList: true, subtree: true });
    });
    await page.reload();
    await heading(page, 'Profile');
    expect(await page.evaluate('window.sawForm')).toBe(false);
    expect(await header(page)).toMatch(/Example Studio\s+notes · Professional/);
  });

  it('begins with a code', async () => {
    const { email } = await licensedUser();
    const page = await openPage(await newProfile(), site);
    await press(page, 'Sign in with an emailed code');
    await field(page, 'Email address').fill(email);
    await press(page, 'Email me a code');
    expect(await page.getByRole('button', { name: /new code in/ }).isDisabled()).toBe(true);
    await submitCode(page, site, email);

    await heading(page, 'Profile');
    expect(await header(page)).toMatch(/Example Studio\s+notes · Professional/);
  });

  it('outlives its token in three tabs at once, then switches tenant and ends in all of them', async () => {
    const user = await site.signUp();
    await site.join(user, (await licensedUser()).tenantId);
    const tabs = await tabsOf(user, 3);
    await tokenExpiry();
    await Promise.all(tabs.map(showsDevices));
    await Promise.all(tabs.map((tab) => tab.reload().then(() => sees(tab, 'This device'))));

    await press(tabs[0], /^Switch tenant/);
    await press(tabs[0], /^Example Studio/);
    for (const tab of tabs) await sees(tab, 'notes · Professional');

    await press(tabs[0], /^Account menu/);
    await press(tabs[0], 'Sign out');
    await sees(tabs[0], 'You have signed out.');
    for (const tab of tabs) await heading(tab, 'Sign in');
  });

  it('says that it has ended after an admin’s logout-all, on the next click or reload', async () => {
    const user = await site.signUp();
    const [page] = await tabsOf(user, 1);
    await showsDevices(page);
    await asAdmin(`/admin/users/${user.userId}/logout-all`);
    await follow(page, 'Tenants and licences');
    await sees(page, ENDED);

    await submitPassword(page, user.email);
    await heading(page, 'Tenants and licences');
    await page.getByRole('table').waitFor();
    await asAdmin(`/admin/users/${user.userId}/logout-all`);
    await page.reload();
    await sees(page, ENDED);
  });

  it('survives a restart of the server', async () => {
    const [page] = await tabsOf(await site.signUp(), 1);
    await site.app.close();
    site.app = undefined;
    await follow(page, 'Devices');
    await sees(page, /could not reach the server/);
    await site.restart();

    await press(page, 'Try again');
    await sees(page, 'This device');
    await page.reload();
    await sees(page, 'This device');
  });

  it('shows markup in a name as text', async () => {
    const markup = '<img src=x onerror=alert(1)><b>';
    const [page] = await tabsOf(await site.signUp({ displayName: markup, tenantName: markup }), 1);
    await heading(page, markup);
    expect((await header(page)).split(markup)).toHaveLength(3);
    expect(await page.locator('img, b').count()).toBe(0);
  });

  it('warns before it ends, and can be kept', async () => {
    const page = await (await newProfile()).newPage();
    await page.clock.install();
    await page.goto(site.url);
    await submitPassword(page, (await site.signUp()).email);
    await showsDevices(page);
    await page.clock.fastForward((14 * 86_400 - 60) * 1000);

    await press(page, 'Stay signed in');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await sees(page, 'This device');
  });
});
