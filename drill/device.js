import { randomUUID } from 'node:crypto';
import { Random } from './random.js';
import { PATIENCE_MS, until } from './until.js';

const RETRY_MS = 200;

/** One client and the credentials that it holds, under either auth method. */
export class Device {
  cookies = new Map();
  tokens;

  constructor({ instances, ledger }, name) {
    Object.assign(this, { instances, ledger, name, balancer: new Random(name) });
  }

  /** One attempt. Its `outcome` is `200`, `401 session_revoked`, `no answer` and so on. */
  async attempt(route, { body, requestId = randomUUID(), instance } = {}) {
    const [method, path] = route.split(' ');
    const { url } = instance ?? this.balancer.pick(this.instances);
    const headers = { 'x-request-id': requestId, ...this.credentials() };
    if (body) headers['content-type'] = 'application/json';

    let response, text;
    try {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      response = await fetch(url + path, { method, headers, body: JSON.stringify(body), signal });
      text = await response.text();
    } catch (error) {
      if (error.name === 'TimeoutError') throw new Error(`${route} hung`, { cause: error });
      return { route, requestId, outcome: 'no answer' };
    }

    const { ok, status } = response;
    const answer = text ? JSON.parse(text) : {};
    if (ok && answer.csrfToken) this.keep(answer, response.headers.getSetCookie());
    const outcome = ok ? `${status}` : `${status} ${answer.code}`;
    return { route, requestId, ok, status, outcome, body: answer };
  }

  /**
   * Tries until there is a verdict, always under one request id. `isRetry` says that an earlier
   * attempt went unanswered, and so may or may not have been committed.
   */
  call(route, { requestId = randomUUID(), ...options } = {}) {
    let isRetry = false;
    const tryOnce = async () => {
      const answer = await this.attempt(route, { ...options, requestId });
      if (answer.status && answer.status !== 503) return { ...answer, isRetry };
      this.ledger.unanswered++;
      isRetry = true;
    };
    return until(`an answer to ${route}`, tryOnce, RETRY_MS);
  }

  refresh(options) {
    const body = { refreshToken: this.tokens?.refreshToken };
    return this.call('POST /auth/refresh', { ...options, body });
  }

  credentials() {
    if (this.tokens) return { authorization: `Bearer ${this.tokens.accessToken}` };
    if (!this.csrfToken) return {};
    return { cookie: [...this.cookies.values()].join('; '), 'x-csrf-token': this.csrfToken };
  }

  /** Only a sign-in or a refresh changes anything, so a revoked credential can be tried again. */
  keep({ tokens, csrfToken, session }, cookies) {
    Object.assign(this, { tokens, csrfToken, sessionId: session.id });
    for (const cookie of cookies) this.cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
  }
}
