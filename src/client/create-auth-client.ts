import { type AuthError, jsonOf } from './auth-error.js';
import { Emitter } from './emitter.js';
import { type Enrolled, factorCalls } from './factors.js';
import { PATIENCE_MS, SessionKeeper } from './session-keeper.js';
import { type Manner, SignedFetch } from './signed-fetch.js';
import { Store } from './store.js';
import { browser } from './tabs.js';
import { at } from './timers.js';
import type {
  Auth,
  AuthClientOptions,
  AuthState,
  Challenge,
  Choices,
  Identity,
  License,
  Role,
  Tenant,
  User,
} from './types.js';

export type CodePurpose = 'LOGIN' | 'EMAIL_VERIFICATION' | 'PASSWORD_RESET';
/** After `LOGIN` neither is set, and the state says who is signed in. */
export type CodeResult = { verified?: boolean; resetToken?: string };

export type AuthClient = ReturnType<typeof createAuthClient>;

const LONGEST_RETRY_MS = 10_000;

/**
 * Sign-in for a page, the same under either auth method. Make one for the whole app; it begins to
 * restore the session at once.
 *
 * @example
 * const auth = createAuthClient({ baseUrl: 'https://id.example.com' });
 * await auth.signIn({ usernameOrEmail, password });
 * const notes = await auth.fetch('https://id.example.com/apps/notes/api/notes');
 */
export function createAuthClient(options: AuthClientOptions = {}) {
  const page = browser.location?.href;
  // Rendered on a server, a client without an absolute address stays `loading` and calls nothing.
  const isInert = !page && !/^https?:/.test(options.baseUrl ?? '');
  const base = new URL(options.baseUrl ?? '/', page ?? 'http://localhost');
  const baseUrl = base.href.replace(/\/$/, '');
  const origins = [base.origin, ...(options.origins ?? []).map((origin) => new URL(origin).origin)];
  const send: typeof fetch = (input, init) => (options.fetch ?? fetch)(input, init);

  const store = new Store((options.warnBefore ?? 120) * 1000);
  const keeper = new SessionKeeper(baseUrl, store, send);
  const signed = new SignedFetch(base.origin, store, keeper, send);
  const challenges = new Emitter<Challenge>();

  function call<T>(method: string, path: string, body?: unknown, manner?: Manner): Promise<T> {
    const request = new Request(`${baseUrl}/${path.replace(/^\//, '')}`, {
      method,
      headers: body === undefined ? {} : { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      signal: manner ? AbortSignal.timeout(PATIENCE_MS) : undefined,
    });
    return jsonOf<T>(signed.fetch(request, manner)).catch((error: AuthError) => {
      if (error.challenge) challenges.emit(error.challenge);
      throw error;
    });
  }

  /** Posts to a route that may answer with a sign-in. Its tokens are kept and never handed out. */
  async function authenticate<T extends object = object>(
    path: string,
    body: object,
  ): Promise<Partial<T>> {
    const answer = await call<(Auth & Enrolled) | T>('POST', path, body, { inTurn: true });
    if (!('csrfToken' in answer)) return answer;
    const { recoveryCodes, ...auth } = answer;
    keeper.adopt(auth);
    return (recoveryCodes ? { recoveryCodes } : {}) as Partial<T>;
  }

  /** Reads a route into the state of every tab, unless the credential has changed in the meantime. */
  async function readInto<T>(path: string, pick: (answer: T) => Partial<Identity>): Promise<T> {
    if (store.isStale) await keeper.refresh();
    const { version, state } = store;
    const answer = await call<T>('GET', path);
    if (state.session && version === store.version) keeper.learn(pick(answer), state.session.id);
    return answer;
  }

  let cancelRetry: (() => void) | undefined;
  function restore(retryMs = 500): void {
    if (store.state.status !== 'loading') return;
    type Profile = User & Pick<Identity, 'currentTenant' | 'roles'>;
    keeper
      .refresh()
      // Using the new token also tells the server that it arrived, which arms reuse detection.
      .then(
        () =>
          store.state.user &&
          readInto<Profile>('/users/me', ({ currentTenant, roles, ...user }) => ({
            user,
            currentTenant,
            roles,
          })),
      )
      .catch(() => {
        store.markUnreachable();
        cancelRetry = at(Date.now() + retryMs, () =>
          restore(Math.min(retryMs * 2, LONGEST_RETRY_MS)),
        );
      });
  }

  const ready = new Promise<AuthState>((resolve) => {
    store.changes.on((state) => state.status !== 'loading' && resolve(state));
  });
  if (!isInert) restore();

  return {
    /** Resolves once it is known whether anyone is signed in. */
    ready,
    getState: (): AuthState => store.state,
    /** Calls the listener after every change, in this tab or another. Call the result to stop. */
    subscribe: store.changes.on,
    /** Calls the listener shortly before the session ends. Call the result to stop. */
    onSessionEnding: store.endings.on,
    /** Calls the listener when any way in needs a second step. The call itself still rejects. */
    onChallenge: challenges.on,

    /** `fetch`, signed for Monban's origin and for `origins`. Any other request goes out untouched. */
    fetch: async (input: Request | URL | string, init?: RequestInit): Promise<Response> => {
      const request = new Request(
        input instanceof Request
          ? input
          : new URL(input, browser.document?.baseURI ?? page ?? base),
        init,
      );
      return origins.includes(new URL(request.url).origin) ? signed.fetch(request) : send(request);
    },
    /** JSON to and from a path under `baseUrl`. Throws an `AuthError` for anything but success. */
    request: <T = unknown>(method: string, path: string, body?: unknown) =>
      call<T>(method, path, body),
    authenticate,

    /** Under `auth.signup=verified` nobody is signed in yet, and a code has been mailed. */
    signUp: (body: {
      email: string;
      password: string;
      username?: string;
      displayName?: string;
      tenantName?: string;
      locale?: string;
    }) => authenticate<{ expiresIn: number; resendAfter: number }>('/auth/signup', body),
    signIn: async (body: { usernameOrEmail: string; password: string } & Choices) =>
      void (await authenticate('/auth/login', body)),
    requestCode: (email: string, purpose: CodePurpose = 'LOGIN') =>
      call<{ expiresIn: number; resendAfter: number }>('POST', '/auth/otp/request', {
        email,
        purpose,
      }),
    /** Signs in, unless another `purpose` is given. */
    verifyCode: (
      body: { email: string; otpCode: string; purpose?: CodePurpose; password?: string } & Choices,
    ) => authenticate<CodeResult>('/auth/otp/verify', { purpose: 'LOGIN', ...body }),
    verifyLink: (body: { token: string; password?: string }) =>
      authenticate<CodeResult>('/auth/otp/magic-verify', body),
    acceptInvitation: async (body: { token: string; password?: string; displayName?: string }) =>
      void (await authenticate('/auth/invitations/accept', body)),
    switchTenant: async (tenantId: string) =>
      void (await authenticate('/auth/switch-tenant', { tenantId })),
    ...factorCalls({ call, authenticate, refresh: () => keeper.refresh() }),

    /** If this rejects, the server was not reached and the user is still signed in. */
    logout: async (): Promise<void> => {
      const sessionId = store.state.session?.id;
      await call('POST', '/auth/logout', undefined, { withoutRefresh: true });
      keeper.end('logout', sessionId);
    },
    logoutAll: async (): Promise<void> => {
      await call('POST', '/users/me/logout-all');
      keeper.end('logout_all');
    },

    /** Extends the session. */
    refresh: (): Promise<void> => keeper.refresh(),
    /** Reads the user, tenant, roles and licences again, as after a change to the profile. */
    reload: async () => void (await readInto<Identity>('/auth/me', (identity) => identity)),
    getTenants: () => call<(Tenant & { role: Role })[]>('GET', '/users/me/tenants'),
    getLicenses: () => readInto<License[]>('/users/me/licenses', (licenses) => ({ licenses })),

    /** Stops the timers and the link to other tabs. The session goes on. */
    close: (): void => {
      cancelRetry?.();
      store.reset();
      keeper.tabs.close();
    },
  };
}
