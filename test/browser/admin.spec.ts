import { readFile } from 'node:fs/promises';
import { createUser, editTenant, itemsOf } from '../admin/support.js';
import { ADMIN_EMAIL, METHODS, newEmail, PASSWORD, succeeded } from '../support/index.js';
import { field, heading, press, seriousFindings, signedInPage } from './pages.js';
import { useBrowser, useSite } from './support.js';

const MARKUP = '<img src=x onerror=alert(1)>';

const see = (within, text) => within.getByText(text, { exact: true }).first().waitFor();
const row = (page, text) => page.getByRole('row').filter({ hasText: text });
const follow = (page, name) => page.getByRole('link', { name, exact: true }).first().click();
const go = (page, name) => follow(page.locator('#navigation'), name);
const dialog = (page) => page.getByRole('dialog');
const send = (page) => dialog(page).locator('[type=submit]').click();

async function submit(page) {
  await send(page);
  await dialog(page).waitFor({ state: 'detached' });
}

async function confirm(page, action) {
  await press(page, action);
  await submit(page);
}

async function refused(page, sentence) {
  await send(page);
  await see(dialog(page), sentence);
  await page.keyboard.press('Escape');
}

/** Chooses the first match, by keyboard. */
async function pick(within, label, typed) {
  const box = within.getByRole('combobox', { name: label, exact: true });
  await box.fill(typed);
  await within.getByRole('listbox', { name: label }).waitFor();
  await box.press('Enter');
}

describe.each(METHODS)('the administration pages (%s)', (method) => {
  const site = useSite(() => ({ 'auth.method': method }));
  const openProfile = useBrowser();
  const open = async (path, email = ADMIN_EMAIL) =>
    signedInPage(await openProfile(), site, email, path);
  const read = (path) => succeeded(site.root.get(path));
  beforeAll(async () => {
    site.root = await site.admin();
  });

  test('a system admin creates, edits, deactivates and deletes a user', async () => {
    const email = newEmail();
    const page = await open('/admin/users');
    await press(page, 'Create user');
    await field(page, 'Email address').fill(email);
    await field(page, 'Display name').fill(MARKUP);
    await submit(page);
    await heading(page, MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
    expect((await site.inbox.next(email)).token).toBeTruthy();

    await field(page, 'Department').fill('Support');
    await press(page, 'Save changes');
    await see(page, 'Changes saved.');
    for (const action of ['Unlock', 'Make system admin', 'Deactivate']) await confirm(page, action);
    expect(await itemsOf(site.root, `/admin/users?q=${email}`)).toMatchObject([
      { department: 'Support', isSystemAdmin: true, isActive: false },
    ]);

    await confirm(page, 'Delete user');
    await page.getByRole('searchbox').fill(email);
    await see(page, 'Nothing matches');

    await page.getByRole('searchbox').fill(ADMIN_EMAIL);
    await row(page, ADMIN_EMAIL).getByRole('link').click();
    await press(page, 'Delete user');
    await refused(page, 'This is the last active system admin. Appoint another first.');
  });

  test('a system admin sets up a tenant, with a member and a licence, and deletes it', async () => {
    const user = await site.signUp({ displayName: 'Buyer' });
    const page = await open('/admin/tenants');
    await press(page, 'Create tenant');
    await field(page, 'Name').fill('Harbour Freight');
    await submit(page);
    await press(page, 'Add member');
    await pick(page, 'User', user.email);
    await submit(page);
    await row(page, user.email).waitFor();

    await follow(page.locator('main'), 'Settings');
    await field(page, 'Seats').fill('40');
    await field(page, 'Turn on another feature').fill('export');
    await page.keyboard.press('Enter');
    await field(page, 'export').waitFor();
    await confirm(page, 'Suspend');
    expect(await itemsOf(site.root, '/admin/tenants?q=harbour')).toMatchObject([
      {
        status: 'suspended',
        memberCount: 1,
        overrides: { limits: { maxUsers: 40 }, features: { export: true } },
      },
    ]);

    await go(page, 'Licences');
    await press(page, 'Grant licence');
    await pick(dialog(page), 'Holder', 'harb');
    await field(dialog(page), 'Application').fill('reports');
    await field(page, 'Last valid day').fill('2099-03-31');
    await submit(page);
    await see(row(page, 'Harbour Freight'), 'Mar 31, 2099');
    await confirm(page, 'Revoke: reports, Harbour Freight');
    await see(page, 'No licences yet');

    await go(page, 'Tenants');
    await follow(page, 'Harbour Freight');
    await follow(page.locator('main'), 'Settings');
    await confirm(page, 'Delete tenant');
    expect(await itemsOf(site.root, '/admin/tenants?q=harbour')).toEqual([]);
  });

  test('a tenant admin manages members and invitations, and is offered nothing more', async () => {
    const owner = await site.signUp({ displayName: 'Owner' });
    const { tenantId } = owner;
    await createUser(site, { displayName: 'Clerk', tenantId });
    await editTenant(site, tenantId, { limits: { maxUsers: 3 } });
    const email = newEmail();
    const page = await open('/admin/members', owner.email);
    await row(page, 'Clerk').waitFor();
    const links = page.getByRole('group', { name: 'Administration' }).getByRole('link');
    expect(await links.allTextContents()).toEqual(['Members', 'Tenant settings', 'Audit log']);
    expect(await page.getByRole('button', { name: 'Add member' }).count()).toBe(0);

    await press(page, 'Invite');
    await field(page, 'Email address').fill(email);
    await submit(page);
    await site.inbox.next(email);
    await press(page, 'Invite');
    await field(page, 'Email address').fill(newEmail());
    await refused(page, 'The tenant has no free seat.');
    await confirm(page, `Resend: ${email}`);
    await site.inbox.next(email);
    await confirm(page, `Revoke: ${email}`);
    await see(page, 'No pending invitations');

    await press(page, 'Remove: Owner');
    await refused(page, 'The last admin cannot be removed. Appoint another first.');
    await press(page, 'Change role: Clerk');
    await field(page, 'Role').selectOption('Viewer');
    await submit(page);
    await see(row(page, 'Clerk'), 'Viewer');
    await confirm(page, 'Remove: Clerk');
    await row(page, 'Clerk').waitFor({ state: 'detached' });

    await go(page, 'Tenant settings');
    expect(await field(page, 'Plan').isDisabled()).toBe(true);
    await field(page, 'Name').fill(MARKUP);
    await press(page, 'Save changes');
    await see(page.getByRole('banner'), MARKUP);
    await page.goto(`${site.url}/ui/admin/keys`);
    await heading(page, 'Page not found');
  });

  test('a member sees no administration, and is told when an admin ends their session', async () => {
    const user = await createUser(site, { tenantId: (await site.signUp()).tenantId });
    const theirs = await open('/admin/members', user.email);
    await heading(theirs, 'Profile');
    expect(await theirs.getByRole('group', { name: 'Administration' }).count()).toBe(0);

    await confirm(await open(`/admin/users/${user.userId}`), 'Sign out everywhere');
    await theirs.locator('#navigation a[href$="devices"]').click();
    await see(theirs, 'Your session has ended. Please sign in again.');
  });

  test('keys are rotated and withdrawn, and the admin stays signed in', async () => {
    const { kid } = (await read('/admin/keys')).find(({ status }) => status === 'active');
    const page = await open('/admin/keys');
    await confirm(page, 'Rotate keys');
    await see(row(page, kid), 'Retired');
    await confirm(page, `Withdraw: ${kid}`);
    await see(row(page, kid), 'Withdrawn');
    site.root = await site.admin();
  });

  test('the audit log is paged, filtered, charted and downloaded', async () => {
    const user = await site.signUp({ displayName: 'Night Desk' });
    await site.client().login(user.email, `not ${PASSWORD}`);
    for (let count = 0; count < 20; count++) await site.signIn(user.email);
    const page = await open('/admin/audit');
    await page.getByRole('img', { name: /Sign-ins \d+, Failures 1$/ }).waitFor();
    await press(page, '7 days');
    await page.getByText('Show as a table').click();
    expect(
      await page.getByRole('table', { name: 'Sign-in activity' }).locator('tbody tr').count(),
    ).toBe(7);
    await press(page, 'Next');
    await see(page, 'Wrong password');

    await pick(page, 'User', 'night');
    await field(page, 'Outcome').selectOption('Failed');
    await page.getByRole('cell', { name: 'Succeeded' }).first().waitFor({ state: 'detached' });
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      press(page, 'Download CSV'),
    ]);
    const lines = (await readFile(await download.path(), 'utf8')).trim().split('\n');
    expect(lines.slice(1)).toEqual([expect.stringContaining('wrong_password')]);
    await press(page, 'Details');
    await see(dialog(page), 'Night Desk');
  });

  test('a list that cannot be read says so, and can be tried again', async () => {
    const page = await open('/admin/keys');
    await page.route('**/admin/users?*', (route) => route.abort());
    await go(page, 'Users');
    await see(page, 'We could not reach the server. Check your connection and try again.');
    await page.unrouteAll();
    await press(page, 'Try again');
    await page.getByRole('table', { name: 'Users' }).waitFor();
  });
});

describe('the administration pages', () => {
  const site = useSite();
  const openProfile = useBrowser();

  test('have no serious axe finding in light or dark, and fit a phone', async () => {
    const { userId, tenantId } = await site.signUp();
    const page = await signedInPage(await openProfile(), site, ADMIN_EMAIL);
    const tenant = `tenants/${tenantId}`;
    for (const [path, action] of [
      ['users', 'Create user'],
      [`users/${userId}`],
      ['tenants'],
      [tenant],
      [`${tenant}/settings`],
      ['licenses', 'Grant licence'],
      ['keys'],
      ['audit'],
    ]) {
      await page.setViewportSize({ width: 360, height: 740 });
      await page.goto(`${site.url}/ui/admin/${path}`);
      await page.locator('main .card').first().waitFor();
      await page.locator('.loading').first().waitFor({ state: 'detached' });
      expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
        path,
        360,
      ]);
      await page.setViewportSize({ width: 1280, height: 800 });
      expect(await seriousFindings(page)).toEqual([]);
      if (!action) continue;
      await press(page, action);
      await dialog(page).locator('input[role=combobox]').click();
      await page.getByRole('listbox').waitFor();
      expect(await seriousFindings(page)).toEqual([]);
    }
  }, 120_000);
});
