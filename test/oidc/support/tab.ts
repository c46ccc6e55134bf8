import { succeeded } from '../../support/index.js';

const NAVIGATION = { authorization: undefined, 'x-csrf-token': undefined };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const MOST_REDIRECTS = 10;

/**
 * A tab of a user's browser. It sends cookies and nothing else, follows redirects while they stay at
 * Monban, and does what the page at /ui/authorize does. It never loads another site.
 */
export class Tab {
  /** Where it came to rest: `login`, `consent`, `client` (sent away from Monban) or `page`. */
  at;
  url;
  response;
  /** The interaction that the page shows, and its latest Step. */
  uid;
  step;
  /** Every address that it was sent to. */
  history = [];

  constructor(
    public browser,
    public issuer,
  ) {}

  get params() {
    return Object.fromEntries(this.url.searchParams);
  }

  /** In a word or two: `code`, `login_required`, `consent`, `400 page`. */
  get result() {
    if (this.at === 'page') return `${this.response.status} page`;
    if (this.at !== 'client') return this.at;
    return this.params.error ?? (this.params.code ? 'code' : 'back');
  }

  /** The first form of the page, with its hidden fields. */
  get form() {
    const attribute = (tag, name) => unescaped(new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1]);
    const inputs = this.response.text.match(/<input[^>]*type="hidden"[^>]*>/g) ?? [];
    const fields = inputs.map((tag) => [attribute(tag, 'name'), attribute(tag, 'value')]);
    const action = attribute(/<form[^>]*>/.exec(this.response.text)[0], 'action');
    return { action, fields: Object.fromEntries(fields) };
  }

  /** With `fields`, it posts them as a form. */
  async go(address, fields?) {
    this.url = new URL(address, this.url ?? this.issuer);
    for (let hops = 0; hops < MOST_REDIRECTS; hops++, fields = undefined) {
      this.history.push(this.url.href);
      if (!this.url.href.startsWith(`${this.issuer}/`)) return this.rest('client');

      const path = this.url.href.slice(this.issuer.length);
      const uid = /^\/ui\/authorize\/([^/?]+)/.exec(path)?.[1];
      if (uid) return Object.assign(this, { uid }).continue();

      const headers = { ...NAVIGATION, accept: 'text/html', ...(fields && FORM) };
      const body = fields && `${new URLSearchParams(fields)}`;
      this.response = await this.browser.send(fields ? 'POST' : 'GET', path, body, headers);
      if (!this.response.headers.location) return this.rest('page');
      this.url = new URL(this.response.headers.location, this.url);
    }
    throw new Error(`A redirect loop: ${this.history.join(' ')}`);
  }

  submit(more = {}) {
    return this.go(this.form.action, { ...this.form.fields, ...more });
  }

  call(action, body?, headers = {}) {
    const path = `/oauth/interaction/${this.uid}/${action}`;
    return this.browser.post(path, body, { ...NAVIGATION, ...headers });
  }

  async continue() {
    return this.take(await succeeded(this.call('continue')));
  }

  async decide(allow) {
    return this.take(await succeeded(this.call('decision', { allow })));
  }

  async logIn(email) {
    await succeeded(this.browser.login(email));
    return this.continue();
  }

  take(step) {
    this.step = step;
    return step.step === 'done' ? this.go(step.location) : this.rest(step.step);
  }

  rest(at) {
    return Object.assign(this, { at });
  }
}

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

const unescaped = (html) =>
  html?.replace(/&(?:#(x?\w+)|(\w+));/g, (_, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name],
  );
