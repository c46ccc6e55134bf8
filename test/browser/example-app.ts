import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { succeeded } from '../support/index.js';
import { follow } from './pages.js';
import { freeAddress } from './support.js';

const MAIN = fileURLToPath(new URL('../../examples/relying-party/app.js', import.meta.url));

/** `examples/relying-party` in a process of its own. At `localhost`, it is another site than Monban. */
class ExampleApp {
  url;
  clientId;
  secret;
  child;

  async start(site, metadata) {
    const address = await freeAddress();
    const { port } = new URL(address);
    this.url = `http://localhost:${port}`;
    const client = await succeeded(
      (await site.admin()).post('/admin/clients', {
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: [`${this.url}/callback`],
        post_logout_redirect_uris: [`${this.url}/`],
        backchannel_logout_uri: `${address}/backchannel-logout`,
        ...metadata,
      }),
    );
    this.clientId = client.client_id;
    this.secret = client.client_secret;
    this.child = spawn(process.execPath, [MAIN], {
      env: {
        PORT: port,
        ISSUER: site.url,
        CLIENT_ID: this.clientId,
        CLIENT_SECRET: this.secret,
      },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(this.child.stdout, 'data');
  }

  /** Opens a new tab of the profile, and starts to sign in. */
  async signIn(profile, query?) {
    const page = await profile.newPage();
    await page.goto(query ? `${this.url}/login?${new URLSearchParams(query)}` : this.url);
    if (!query) await follow(page, 'Sign in');
    return page;
  }
}

export function useExampleApp(site, metadata) {
  const app = new ExampleApp();
  beforeAll(() => app.start(site, metadata));
  afterAll(() => app.child?.kill());
  return app;
}

/** Waits for the app to show a user's claims. */
export const claimsOn = async (page) => JSON.parse(await page.locator('pre').innerText());
