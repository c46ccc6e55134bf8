import { randomUUID } from 'node:crypto';
import request from 'supertest';
import { CookieJar } from 'tough-cookie';

export const PASSWORD = 'correct horse battery';
export const newEmail = () => `user-${randomUUID().slice(0, 13)}@example.com`;

/**
 * One device. It keeps cookies, repeats the CSRF cookie in its header, and sends the latest access
 * token if it was given one, so a test reads the same under both auth methods.
 */
export class Client {
  /** The latest Auth answer, and what the client has kept of such answers. */
  auth;
  accessToken;
  refreshToken;
  jar = new CookieJar();

  constructor(
    public url,
    public headers = {},
  ) {}

  get userId() {
    return this.auth.user.userId;
  }

  get email() {
    return this.auth.user.email;
  }

  get tenantId() {
    return this.auth.currentTenant.tenantId;
  }

  get sessionId() {
    return this.auth.session.id;
  }

  cookie(name) {
    return this.jar.serializeSync().cookies.find(({ key, value }) => key === name && value)?.value;
  }

  /** A second holder of the same credentials: a thief, a stale tab, or a call to another instance. */
  copy(url = this.url) {
    const { auth, accessToken, refreshToken } = this;
    const state = { auth, accessToken, refreshToken, jar: this.jar.cloneSync() };
    return Object.assign(new Client(url, this.headers), state);
  }

  /** A header given as `undefined` is left out. */
  async send(method, path, body?, headers = {}) {
    const all = {
      cookie: this.jar.getCookieStringSync(this.url + path) || undefined,
      authorization: this.accessToken && `Bearer ${this.accessToken}`,
      'x-csrf-token': this.cookie('XSRF-TOKEN'),
      ...this.headers,
      ...headers,
    };
    const given = Object.entries(all).filter(([, value]) => value !== undefined);
    const call = request(this.url)[method.toLowerCase()](path).set(Object.fromEntries(given));
    const response = await call.send(body);

    for (const cookie of response.headers['set-cookie'] ?? []) {
      this.jar.setCookieSync(cookie, this.url + path, { ignoreError: true });
    }
    if (response.body?.csrfToken && response.body.user) {
      this.auth = response.body;
      this.accessToken = response.body.tokens?.accessToken;
      this.refreshToken = response.body.tokens?.refreshToken ?? this.refreshToken;
    }
    return response;
  }

  get = (path, headers?) => this.send('GET', path, undefined, headers);
  post = (path, body?, headers?) => this.send('POST', path, body, headers);
  put = (path, body?, headers?) => this.send('PUT', path, body, headers);
  patch = (path, body?, headers?) => this.send('PATCH', path, body, headers);
  delete = (path, headers?) => this.send('DELETE', path, undefined, headers);

  login = (usernameOrEmail, password = PASSWORD, more = {}) =>
    this.post('/auth/login', { usernameOrEmail, password, ...more });
}
