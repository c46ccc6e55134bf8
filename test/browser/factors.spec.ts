import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { URI } from 'otpauth';
import { StandIns } from '../federation/stand-ins.js';
import { ADMIN_EMAIL, METHODS, newEmail, PASSWORD, succeeded } from '../support/index.js';
import { claimsOn, useExampleApp } from './example-app.js';
import {
  codeOf,
  enrol,
  plugInAuthenticator,
  scanQrCode,
  SHARP_SCREEN,
  shownCodes,
  submitAppCode,
  submitRecoveryCode,
} from './factors.js';
import {
  expectAccessible,
  field,
  follow,
  heading,
  openPage,
  press,
  sees,
  signedInPage,
  submitPassword,
} from './pages.js';
import { freeAddress, useBrowser } from './support.js';

const SECURITY = '/account/security';
const newProfile = useBrowser();

describe.each(METHODS)('second factors in the pages (%s)', (method) => {
  const world = new StandIns();
  const site = world.monban;
  beforeAll(async () => {
    // A passkey belongs to a name, never to an IP address.
    const publicUrl = (await freeAddress()).replace('127.0.0.1', 'localhost');
    site.url = publicUrl;
    await world.start({ publicUrl, 'auth.method': method });
    site.url = publicUrl;
  });
  afterAll(() => world.stop());
  const app = useExampleApp(site, { client_name: 'Notes', first_party: true });

  const change = async (path, body) => succeeded((await site.admin()).patch(path, body));
  const requireFactor = (tenantId) => change(`/admin/tenants/${tenantId}`, { requireMfa: true });
  const inTenant = (page, name) => page.locator('.tenant-switcher', { hasText: name }).waitFor();

  const ageSessions = ({ userId }) =>
    site.db.query(
      `UPDATE monban.sessions SET created_at = created_at - interval '1 hour' WHERE user_id = $1`,
      userId,
    );

  async function verifiedUser(fields?) {
    const user = await site.signUp(fields);
    await change(`/admin/users/${user.userId}`, { emailVerified: true });
    return user;
  }

  async function signOut(page) {
    await page.locator('.user-menu > button').click();
    await press(page, 'Sign out');
    await heading(page, 'Sign in');
  }

  it('sets up an authenticator app from its QR code, and then asks for its code', async () => {
    const { email } = await verifiedUser();
    const profile = await newProfile({
      ...SHARP_SCREEN,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const page = await signedInPage(profile, site, email, SECURITY);
    await press(page, 'Set up an authenticator app');
    await press(page, 'Continue');
    const scanned = URI.parse(await scanQrCode(page));
    const secret = (await page.locator('.copyable code').innerText()).replaceAll(' ', '');
    expect(scanned).toMatchObject({ issuer: 'Monban', label: email });
    expect(scanned.secret.base32).toBe(secret);
    await expectAccessible(page);
    await submitAppCode(page, scanned.generate());

    const codes = await shownCodes(page);
    await press(page, 'Copy');
    expect(await page.evaluate('navigator.clipboard.readText()')).toBe(codes.join('\n'));
    const [file] = await Promise.all([page.waitForEvent('download'), follow(page, 'Download')]);
    expect(readFileSync(await file.path(), 'utf8')).toContain(codes.join('\n'));
    await expectAccessible(page);
    await press(page, 'I have saved them');
    await sees(page, `${codes.length} left`);

    await signOut(page);
    await submitPassword(page, email);
    await submitAppCode(page, codeOf(secret, 9));
    await sees(page, 'That code is wrong, or has been used already.');
    await expectAccessible(page);
    await submitAppCode(page, codeOf(secret, 1));
    await follow(page, 'Devices');
    await sees(page, 'Two factors');
  });

  it('adds a passkey, signs in with it as a first and as a second factor, and removes it', async () => {
    const { email } = await verifiedUser();
    const page = await signedInPage(await newProfile(), site, email, SECURITY);
    const recognises = await plugInAuthenticator(page);
    await press(page, 'Add a passkey');
    await field(page, 'Name').fill('<b>Laptop</b>');
    await press(page, 'Continue');
    await press(page, 'I have saved them');
    await press(page, 'Add a passkey');
    await press(page, 'Continue');
    await sees(page, 'This device already has a passkey for your account.');
    await press(page, 'Cancel');
    await expectAccessible(page);

    await signOut(page);
    await press(page, 'Sign in with a passkey');
    await signOut(page);
    await submitPassword(page, email);
    await press(page, 'Use a passkey');
    await follow(page, 'Sign-in and security');
    await press(page, 'Remove <b>Laptop</b>');
    await press(page, 'Remove');
    await sees(page, 'Off');

    await signOut(page);
    await press(page, 'Sign in with a passkey');
    await page.getByText('That passkey was not accepted.').waitFor();
    await recognises(false);
    await press(page, 'Sign in with a passkey');
    await page.getByText('The passkey prompt was closed').waitFor();
  });

  it('asks for the password before replacing recovery codes in an old session', async () => {
    const user = await verifiedUser();
    const page = await signedInPage(await newProfile(), site, user.email, SECURITY);
    await plugInAuthenticator(page);
    await press(page, 'Add a passkey');
    await press(page, 'Continue');
    const old = await shownCodes(page);
    await press(page, 'I have saved them');
    await ageSessions(user);

    await press(page, 'Replace recovery codes');
    await press(page, 'Replace');
    await field(page, 'Password').fill(PASSWORD);
    await press(page, 'Replace');
    expect(await shownCodes(page)).not.toContain(old[0]);
  });

  it('takes the second step after a mailed code, a link, a provider and an app’s request', async () => {
    const [user, other] = [await verifiedUser(), await verifiedUser()];
    world.signsInAs({ sub: randomUUID() });
    const page = await signedInPage(await newProfile(), site, user.email, SECURITY);
    await press(page, 'Link Acme SSO');
    await press(page, 'Continue with Acme SSO');
    await sees(page, 'Linked');
    await signOut(page);
    const { codes } = await enrol(user);

    await page.goto(`${site.url}/ui/account/devices`);
    await follow(page, 'Continue with Acme SSO');
    await heading(page, 'Confirm that it is you');
    expect(page.url()).not.toContain('mfa');
    await submitRecoveryCode(page, codes[0]);
    await heading(page, 'Devices');
    await signOut(page);

    await press(page, 'Sign in with an emailed code');
    await field(page, 'Email address').fill(user.email);
    await press(page, 'Email me a code');
    await field(page, 'Code').fill((await mailWithCode(user)).code);
    await press(page, 'Continue');
    await submitRecoveryCode(page, codes[1]);
    await signOut(page);

    const inApp = await app.signIn(page.context());
    await submitPassword(inApp, user.email);
    await submitRecoveryCode(inApp, codes[2]);
    expect((await claimsOn(inApp)).email).toBe(user.email);

    const { secret } = await enrol(other);
    await succeeded(other.post('/auth/otp/request', { email: other.email, purpose: 'LOGIN' }));
    const linked = await (await newProfile()).newPage();
    await linked.goto((await mailWithCode(other)).link);
    await press(linked, 'Sign in');
    await submitAppCode(linked, codeOf(secret, 1));
    await heading(linked, 'Profile');
  });

  /** Passes over the notices that changes to the account have sent. */
  async function mailWithCode({ email }) {
    const mail = await site.inbox.next(email);
    return mail.code ? mail : mailWithCode({ email });
  }

  it('has an invited newcomer enrol where the tenant requires it', async () => {
    const { tenantId } = await site.signUp({ tenantName: 'Vault' });
    const email = newEmail();
    await requireFactor(tenantId);
    await succeeded(
      (await site.admin()).post(`/admin/tenants/${tenantId}/invitations`, {
        email,
        role: 'ROLE_USER',
      }),
    );
    const page = await (await newProfile({ timezoneId: 'Asia/Tokyo' })).newPage();
    await plugInAuthenticator(page);
    await page.goto((await site.inbox.next(email)).link);
    await field(page, 'Password').fill(PASSWORD);
    await press(page, 'Accept invitation');
    await heading(page, 'Set up a second factor');
    await expectAccessible(page);
    await press(page, 'Add a passkey');
    await press(page, 'I have saved them');

    await inTenant(page, 'Vault');
    expect(await field(page, 'Time zone').inputValue()).toBe('Asia/Tokyo');
  });

  it('stops an admin who requires a factor, and again on switching back, until they have one', async () => {
    const user = await verifiedUser({ tenantName: 'Vault' });
    const page = await signedInPage(
      await newProfile(SHARP_SCREEN),
      site,
      user.email,
      '/admin/tenant',
    );
    await site.join(user, (await site.signUp({ tenantName: 'Lobby' })).tenantId);
    await press(page, 'Require a second factor');
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Require/ })
      .click();
    await heading(page, 'A second factor is required');
    await expectAccessible(page);
    await press(page, 'Continue');
    await heading(page, 'Set up a second factor');
    await press(page, 'Cancel');
    await press(page, 'Switch to Lobby');
    await inTenant(page, 'Lobby');

    await ageSessions(user);
    await follow(page, 'Tenants and licences');
    await press(page, 'Switch to Vault');
    await press(page, 'Set up an authenticator app');
    await field(page, 'Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await submitAppCode(page, URI.parse(await scanQrCode(page)).generate());
    await press(page, 'I have saved them');
    await inTenant(page, 'Vault');
  });

  it('has a session older than the user’s factor show it, to change factors or to enter an app', async () => {
    const user = await verifiedUser();
    const page = await signedInPage(await newProfile(), site, user.email, SECURITY);
    const elsewhere = await signedInPage(await newProfile(), site, user.email);
    const { codes } = await enrol(user);
    await press(page, 'Add a passkey');
    await press(page, 'Continue');
    await submitRecoveryCode(page, codes[0]);
    await sees(page, `${codes.length - 1} left`);

    await requireFactor(user.tenantId);
    const inApp = await app.signIn(elsewhere.context());
    await press(inApp, 'Continue');
    await submitRecoveryCode(inApp, codes[1]);
    expect((await claimsOn(inApp)).email).toBe(user.email);
  });

  it('lets a system admin reset a user’s factors, which voids the step they are at', async () => {
    const user = await verifiedUser();
    const { secret } = await enrol(user);
    const waiting = await openPage(await newProfile(), site);
    await submitPassword(waiting, user.email);
    await heading(waiting, 'Confirm that it is you');

    const path = `/admin/users/${user.userId}`;
    const page = await signedInPage(await newProfile(), site, ADMIN_EMAIL, path);
    await sees(page, 'Authenticator app');
    await expectAccessible(page);
    await press(page, 'Reset second factors');
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Reset/ })
      .click();
    await sees(page, 'None set up.');

    await submitAppCode(waiting, codeOf(secret, 1));
    await press(waiting, 'Start again');
    await submitPassword(waiting, user.email);
    await heading(waiting, 'Profile');
  });
});
