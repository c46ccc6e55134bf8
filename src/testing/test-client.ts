import { parseSetCookie } from 'cookie';
import { type Auth, COOKIE_NAMES } from '../auth/index.js';

export interface TestRequest extends RequestInit {
  /** Sent as the body, with its content type. */
  json?: unknown;
}

/** One device. It keeps its cookies and its access token, so a test reads the same under both methods. */
export class TestClient {
  private readonly cookies = new Map<string, string>();
  private latest?: Auth;

  constructor(
    private readonly url: string,
    private readonly basePath: string,
  ) {}

  /** The latest answer to a sign-in, a refresh or a switch of tenant. */
  get auth(): Auth {
    if (!this.latest) throw new Error('This client has not signed in');
    return this.latest;
  }

  get userId(): string {
    return this.auth.user.userId;
  }

  get tenantId(): string {
    if (!this.auth.currentTenant) throw new Error('This client is in no tenant');
    return this.auth.currentTenant.tenantId;
  }

  /** Like the global `fetch`, for a path of the app. It follows no redirect unless told to. */
  readonly fetch = async (path: string, request: TestRequest = {}): Promise<Response> => {
    const { json, ...init } = request;
    if (!path.startsWith('/')) throw new TypeError(`Expected a path such as /notes, got ${path}`);
    const response = await fetch(this.url + path, {
      redirect: 'manual',
      body: JSON.stringify(json),
      ...init,
      headers: this.headersFor(request),
    });
    this.keepCookies(response);
    if (path.startsWith(`${this.basePath}/auth/`)) await this.keepAuth(response);
    return response;
  };

  /** The test's own headers win. */
  private headersFor({ headers: given, json }: TestRequest): Headers {
    const headers = new Headers(given);
    const usual = {
      authorization: this.latest?.tokens && `Bearer ${this.latest.tokens.accessToken}`,
      cookie: [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; '),
      'x-csrf-token': this.cookies.get(COOKIE_NAMES.csrf),
      'content-type': json !== undefined && 'application/json',
    };
    for (const [name, value] of Object.entries(usual)) {
      if (value && !headers.has(name)) headers.set(name, value);
    }
    return headers;
  }

  private keepCookies({ headers }: Response): void {
    for (const header of headers.getSetCookie()) {
      const { name, value } = parseSetCookie(header, { decode: (raw) => raw });
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
  }

  private async keepAuth(response: Response): Promise<void> {
    const body = (await response
      .clone()
      .json()
      .catch(() => null)) as Partial<Auth> | null;
    if (body?.user && body.csrfToken) this.latest = body as Auth;
  }
}
