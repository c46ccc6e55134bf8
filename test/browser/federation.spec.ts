import { randomUUID } from 'node:crypto';
import { StandIns } from '../federation/stand-ins.js';
import { METHODS, newEmail, succeeded } from '../support/index.js';
import { expectAccessible, follow, openPage, press, sees, signedInPage } from './pages.js';
import { freeAddress, useBrowser } from './support.js';

const BUTTON = 'Continue with Acme SSO';
const newProfile = useBrowser();

describe.each(METHODS)('another provider in the pages (%s)', (method) => {
  const world = new StandIns();
  const site = world.monban;
  beforeAll(async () => {
    site.url = await freeAddress();
    await world.start({
      publicUrl: site.url,
      'auth.method': method,
      'auth.cookie.sameSite': 'strict',
    });
  });
  afterAll(() => world.stop());

  const header = (page) =>
    page
      .getByRole('banner')
      .filter({ has: page.locator('.user-menu') })
      .innerText();

  it('signs in with its button, and returns to the page that was wanted', async () => {
    world.signsInAs({ sub: randomUUID(), name: 'Night shift' });
    const page = await openPage(await newProfile(), site, '/account/security');
    await sees(page, BUTTON);
    await expectAccessible(page);
    await follow(page, BUTTON);

    expect(await header(page)).toMatch(/acme.*Night shift/s);
    expect(page.url()).toBe(`${site.url}/ui/account/security`);
    await press(page, 'Unlink Acme SSO');
    await press(page, 'Unlink');
    await sees(page, 'This is your only way to sign in, so it cannot be unlinked.');
  });

  it('sends the owner of a taken address to link it, and lets them link and unlink', async () => {
    const user = await site.signUp({ email: newEmail(), displayName: 'Day shift' });
    await succeeded(
      (await site.admin()).patch(`/admin/users/${user.userId}`, { emailVerified: true }),
    );
    world.signsInAs({ sub: randomUUID(), email: user.email, email_verified: true });
    const visitor = await openPage(await newProfile(), site);
    await follow(visitor, BUTTON);
    expect(await visitor.getByRole('alert').innerText()).toMatch(/already has an account here/);

    const page = await signedInPage(await newProfile(), site, user.email, '/account/security');
    await press(page, 'Link Acme SSO');
    await press(page, BUTTON);
    await sees(page, 'Linked');
    await expectAccessible(page);
    await follow(visitor, BUTTON);
    expect(await header(visitor)).toContain('Day shift');

    await press(page, 'Unlink Acme SSO');
    await press(page, 'Unlink');
    await page.getByRole('button', { name: 'Link Acme SSO', exact: true }).waitFor();
  });
});
