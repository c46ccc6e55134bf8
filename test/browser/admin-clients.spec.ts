import { Clients } from '../../src/oidc/registry/index.js';
import { itemsOf } from '../admin/support.js';
import { edit, register } from '../oidc/registry/support.js';
import { ADMIN_EMAIL, METHODS, succeeded } from '../support/index.js';
import { expectAccessible, field, follow, heading, press, sees, signedInPage } from './pages.js';
import { useBrowser, useSite } from './support.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const CALLBACK = 'http://127.0.0.1:4000/callback';

const dialog = (page) => page.getByRole('dialog');
const send = (page) => dialog(page).locator('[type=submit]').click();
const secretOn = (page) => page.getByRole('group', { name: 'Client secret' });

describe.each(METHODS)('the pages for clients and APIs (%s)', (method) => {
  const site = useSite(() => ({ 'auth.method': method }));
  const openProfile = useBrowser();
  const permissions = ['clipboard-read', 'clipboard-write'];
  const open = async (path) =>
    signedInPage(await openProfile({ permissions }), site, ADMIN_EMAIL, path);
  const served = (page) => site.app.get(Clients).find(page.url().split('/').at(-1));
  beforeAll(async () => {
    site.root = await site.admin();
  });

  test('a server app is registered, shows its secret once, gets a new one and is deleted', async () => {
    const page = await open('/admin/clients');
    await press(page, 'Register client');
    await field(page, 'Name').fill(MARKUP);
    await send(page);
    await sees(page, 'Fill in this field.');
    await field(page, 'Redirect addresses').fill(CALLBACK);
    await field(page, 'First party').check();
    await expectAccessible(page);
    await send(page);

    await press(secretOn(page), 'Copy');
    await sees(page, 'Copied');
    const secret = await page.evaluate('navigator.clipboard.readText()');
    await expectAccessible(page);
    await press(page, 'Done');
    await heading(page, MARKUP);
    expect(await page.content()).not.toContain(secret);
    expect(await served(page)).toMatchObject({
      client_secret: secret,
      redirect_uris: [CALLBACK],
      first_party: true,
    });

    await press(page, 'Make a new secret');
    await send(page);
    const renewed = await secretOn(page).locator('code').textContent();
    expect(renewed).not.toBe(secret);
    expect((await served(page)).client_secret).toBe(renewed);
    await press(page, 'Done');

    await press(page, 'Delete client');
    await send(page);
    await sees(page, 'No clients yet');
  });

  test('a native app gets no secret', async () => {
    const page = await open('/admin/clients');
    await press(page, 'Register client');
    await field(page, 'Name').fill('Phone');
    await field(page, 'Kind of app').selectOption('Native app');
    await field(page, 'Redirect addresses').fill('com.example.app:/callback');
    await send(page);
    await heading(page, 'Phone');

    expect(await served(page)).toMatchObject({ token_endpoint_auth_method: 'none' });
    expect(await page.getByRole('button', { name: 'Make a new secret' }).count()).toBe(0);
  });

  test('saving sends only what changed, and a refusal opens the advanced settings', async () => {
    const client_id = 'team:notes.js';
    await register(site.root, { client_id, audiences: ['registered-later'] });
    const page = await open(`/admin/clients/${client_id}`);
    const advanced = page.getByText('Advanced settings');
    await field(page, 'Allowed scopes').fill('openid email');
    await advanced.click();
    await field(page, 'Custom claims').fill('{"https://app.example.com/a": {"value": 1}}');
    await field(page, 'Oldest sign-in accepted, in seconds').fill('600');
    await succeeded(edit(site.root, { client_id }, { client_name: 'Named meanwhile' }));
    await press(page, 'Save changes');
    await sees(page, 'Changes saved.');
    expect(await served(page)).toMatchObject({
      client_name: 'Named meanwhile',
      audiences: ['registered-later'],
      scope: 'openid email',
      default_max_age: 600,
      custom_claims: { 'https://app.example.com/a': { value: 1 } },
    });

    await field(page, 'Authentication method').selectOption('private_key_jwt');
    await advanced.click();
    await press(page, 'Save changes');
    await page.locator('[name=jwks][aria-invalid]:focus').waitFor();
    await expectAccessible(page);
  });

  test('an API is registered, given to a machine, changed and deleted', async () => {
    const page = await open('/admin/apis');
    await press(page, 'Register API');
    await field(page, 'Name').fill('Notes');
    await field(page, 'Identifier').fill('https://notes.example.com');
    await field(page, 'Scopes').fill('notes:read\nnotes:write');
    await send(page);
    await press(page, 'Edit API: Notes');
    await field(page, 'Token signature').selectOption('ES256');
    await send(page);
    await dialog(page).waitFor({ state: 'detached' });
    await expectAccessible(page);
    expect(await itemsOf(site.root, '/admin/apis')).toMatchObject([
      { scopes: ['notes:read', 'notes:write'], signingAlg: 'ES256' },
    ]);

    await follow(page, 'Clients');
    await press(page, 'Register client');
    await field(page, 'Name').fill('Backup');
    await field(page, 'Kind of app').selectOption('Machine');
    await field(page, 'Notes').check();
    await send(page);
    await press(page, 'Done');
    await heading(page, 'Backup');
    expect(await served(page)).toMatchObject({
      grant_types: ['client_credentials'],
      audiences: ['https://notes.example.com'],
    });

    await follow(page, 'APIs');
    await press(page, 'Delete API: Notes');
    await send(page);
    await sees(page, 'No APIs yet');
  });

  test('they speak Japanese, and fit a phone', async () => {
    const { client_id } = await register(site.root, { client_name: 'ノート' });
    await succeeded(site.root.patch('/users/me', { locale: 'ja' }));
    const page = await open(`/admin/clients/${client_id}`);
    await page.setViewportSize({ width: 375, height: 700 });
    await page.getByText('詳細設定').click();
    await heading(page, '署名と暗号化');

    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(375);
  });
});
