import { CookieJar } from 'tough-cookie';
import { createAuthClient } from '../../src/client/index.js';
import { newEmail, PASSWORD } from '../support/index.js';

/** What a browser gives a page: a `fetch` with cookies. A test can watch it and make it misbehave. */
export class Network {
  jar = new CookieJar();
  /** Every request so far, as `POST /auth/refresh`. */
  calls = [];
  requests = [];
  faults = [];

  count(call) {
    return this.calls.filter((each) => each === call).length;
  }

  /** The next such call is handled by `fault`, which may let it `pass`. */
  once(call, fault) {
    this.faults.push({ call, fault });
  }

  /** Lets the server handle the next such call, and holds its answer back until `release`. */
  delay(call) {
    const held = {};
    const released = new Promise((resolve) => (held.release = resolve));
    held.answered = new Promise((resolve) =>
      this.once(call, (pass) =>
        pass().then((response) => (resolve(), released.then(() => response))),
      ),
    );
    return held;
  }

  fetch = (input, init) => {
    const request = new Request(input, init);
    const call = `${request.method} ${new URL(request.url).pathname}`;
    this.calls.push(call);
    this.requests.push(request);
    const index = this.faults.findIndex((each) => each.call === call);
    const pass = () => this.pass(request);
    return index < 0 ? pass() : this.faults.splice(index, 1)[0].fault(pass);
  };

  async pass(request) {
    const headers = new Headers(request.headers);
    headers.set('origin', 'http://localhost:5173');
    if (request.credentials === 'include')
      headers.set('cookie', this.jar.getCookieStringSync(request.url));
    const response = await fetch(new Request(request, { headers }));
    for (const cookie of response.headers.getSetCookie())
      this.jar.setCookieSync(cookie, request.url);
    return response;
  }
}

/** Returns a function that opens a page. Pages on one network share its cookies. */
export function usePages() {
  const opened = [];
  afterEach(() => opened.splice(0).forEach((auth) => auth.close()));

  function open(server, network = new Network(), options = {}) {
    const auth = createAuthClient({ baseUrl: server.url, fetch: network.fetch, ...options });
    const statuses = [auth.getState().status];
    auth.subscribe(({ status }) => status === statuses.at(-1) || statuses.push(status));
    opened.push(auth);
    return { auth, network, statuses };
  }

  open.signedIn = async (server, options?) => {
    const page = open(server, undefined, options);
    await page.auth.signUp({ email: newEmail(), password: PASSWORD });
    page.network.calls.length = 0;
    const { user, currentTenant } = page.auth.getState();
    return { ...page, userId: user.userId, email: user.email, tenantId: currentTenant.tenantId };
  };
  return open;
}

export const problem = (status, code) => async () =>
  Response.json({ code }, { status, headers: { 'content-type': 'application/problem+json' } });
