import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { METHODS, PASSWORD } from '../support/index.js';
import { useBrowser, useSite } from './support.js';

/** A page with nothing but the built client, on another origin of the same site as Monban. */
const app = createServer(async ({ url }, response) => {
  const script = /^\/[\w-]+\.js$/.test(url) && (await readFile(`dist/src/client${url}`));
  response.writeHead(200, { 'content-type': script ? 'text/javascript' : 'text/html' });
  response.end(
    script ||
      `<script type="module">
        import { createAuthClient } from '/index.js';
        window.auth = createAuthClient({ baseUrl: new URLSearchParams(location.search).get('monban') });
      </script>`,
  );
});
const origin = () => `http://127.0.0.1:${app.address().port}`;

beforeAll(() => once(app.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => app.close());

describe.each(METHODS)('the client in tabs on another origin (%s)', (method) => {
  const site = useSite(() => ({ 'auth.method': method, 'cors.origins': [origin()] }));
  const openProfile = useBrowser();

  const stateOf = (tab) => tab.evaluate('auth.getState()');
  const allShow = (tabs, condition) =>
    Promise.all(
      tabs.map((tab) => tab.waitForFunction(`auth.getState().${condition}`, null, { polling: 20 })),
    );

  async function threeTabs() {
    const [profile, user] = [await openProfile(), await site.signUp()];
    const tabs = [await profile.newPage(), await profile.newPage(), await profile.newPage()];
    for (const tab of tabs) {
      await tab.goto(`${origin()}/?monban=${site.url}`);
      await tab.evaluate('auth.ready');
    }
    await tabs[0].evaluate(
      `auth.signIn(${JSON.stringify({ usernameOrEmail: user.email, password: PASSWORD })})`,
    );
    await allShow(tabs, `user?.userId === '${user.userId}'`);
    return { profile, user, tabs };
  }

  it('shares a sign-in and a tenant switch, and keeps nothing where scripts could find it later', async () => {
    const { user, tabs } = await threeTabs();
    const { tenantId } = await site.signUp();
    await site.join(user, tenantId);
    await tabs[1].evaluate(`auth.switchTenant('${tenantId}')`);
    await allShow(tabs, `currentTenant.tenantId === '${tenantId}'`);

    expect((await tabs[2].evaluate(`auth.request('POST', '/probe')`)).currentTenant.tenantId).toBe(
      tenantId,
    );
    expect(
      await tabs[0].evaluate(
        `[localStorage.length, sessionStorage.length, document.cookie.replace(/=[^;]*/g, '')]`,
      ),
    ).toEqual([0, 0, 'XSRF-TOKEN']);
  });

  it('makes one refresh of three tabs refreshing together', async () => {
    const { profile, user, tabs } = await threeTabs();
    const gate = {};
    const opened = new Promise((resolve) => (gate.open = resolve));
    await profile.route('**/auth/refresh', (route) => opened.then(() => route.continue()));
    for (const tab of tabs) await tab.evaluate('window.refreshing = auth.refresh(); null');
    gate.open();
    await Promise.all(tabs.map((tab) => tab.evaluate('refreshing')));

    expect(await site.events(user, 'refresh')).toMatchObject([
      { outcome: 'success', reason: null },
    ]);
    for (const tab of tabs)
      expect((await tab.evaluate(`auth.request('GET', '/users/me')`)).userId).toBe(user.userId);
  });

  it('restores three tabs that reload together', async () => {
    const { user, tabs } = await threeTabs();
    await Promise.all(tabs.map((tab) => tab.reload()));

    for (const tab of tabs)
      expect((await tab.evaluate('auth.ready')).user.userId).toBe(user.userId);
  });

  it('signs every tab out, even one whose refresh lands afterwards', async () => {
    const { tabs } = await threeTabs();
    const answered = new Promise((resolve) =>
      tabs[2].route('**/auth/refresh', async (route) => resolve([route, await route.fetch()])),
    );
    await tabs[2].evaluate('window.refreshing = auth.refresh(); null');
    const [route, response] = await answered;

    await tabs[0].evaluate('auth.logout()');
    await route.fulfill({ response });
    await tabs[2].evaluate('refreshing');

    await allShow(tabs, `status === 'signed-out'`);
    for (const tab of tabs) expect((await stateOf(tab)).reason).toBe('logout');
    await tabs[1].reload();
    expect((await tabs[1].evaluate('auth.ready')).status).toBe('signed-out');
  });
});
