import { AuthError, problemOf } from './auth-error.js';
import { needsSecondFactor } from './factors.js';
import type { SessionKeeper } from './session-keeper.js';
import type { Store } from './store.js';

export interface Manner {
  /** The answer replaces the credential, so no refresh may be under way at the same time. */
  inTurn?: boolean;
  /** Goes out with whatever credential there is. */
  withoutRefresh?: boolean;
}

/** What a refresh mends. The last three mean that this tab's idea of the session is out of date. */
const MENDED_BY_REFRESH = ['token_expired', 'token_invalid', 'unauthenticated', 'tenant_changed'];

/** Sends requests with the session's credential, and mends what can be mended once. */
export class SignedFetch {
  constructor(
    private readonly ownOrigin: string,
    private readonly store: Store,
    private readonly keeper: SessionKeeper,
    private readonly send: typeof fetch,
  ) {}

  async fetch(request: Request, manner: Manner = {}): Promise<Response> {
    const { store, keeper } = this;
    let meant = store.state;
    if (store.isStale && !manner.withoutRefresh) await keeper.refresh();
    if (!meant.user) meant = store.state;

    // A write stays meant for the tenant that was on screen, even if a refresh has moved on.
    const isPinned = !manner.inTurn && !['GET', 'HEAD'].includes(request.method);
    const isSameUser = () => store.state.user?.userId === meant.user?.userId;
    const sendOnce = async () => {
      const { version, state } = store;
      const tenantId = (isPinned ? meant : state).currentTenant?.tenantId;
      const response = await this.send(this.sign(request, tenantId));
      return { response, version, session: state.session };
    };
    if (isPinned && store.state.user && !isSameUser()) {
      throw new AuthError(0, { code: 'user_changed', detail: 'Someone else has signed in here.' });
    }

    const tried = new Set<string>();
    for (;;) {
      const { response, version, session } = await (manner.inTurn
        ? keeper.tabs.inTurn(sendOnce)
        : sendOnce());
      const { code = '', reason = 'expired', mfaToken } = await problemOf(response);
      // The tenant may have begun to require a second factor, which the state has yet to show.
      const isNewRule = code === 'mfa_required' && !mfaToken && !needsSecondFactor(store.state);
      const remedy = (MENDED_BY_REFRESH.includes(code) || isNewRule) && session ? 'refresh' : code;
      if (tried.has(remedy)) return response;
      tried.add(remedy);

      if (remedy === 'csrf_failed') await this.renewCsrfToken();
      else if (remedy === 'refresh') await keeper.refresh(version);
      else if (remedy === 'session_revoked' && session)
        await keeper.replace(session.id, reason, version);
      else return response;

      if (!isSameUser() || isNewRule || (isPinned && code === 'tenant_changed')) return response;
    }
  }

  /** A token of another value is another session's, and only a refresh says whose that is. */
  private async renewCsrfToken(): Promise<void> {
    const { csrfToken, version } = this.store;
    await this.keeper.renewCsrfToken();
    if (csrfToken && csrfToken !== this.store.csrfToken) await this.keeper.refresh(version);
  }

  /** A copy is sent, so that the body is still there for another try. */
  private sign(request: Request, tenantId?: string): Request {
    const { accessToken, csrfToken, state } = this.store;
    const headers = new Headers(request.headers);
    if (accessToken) headers.set('Authorization', `Bearer ${accessToken}`);
    if (tenantId) headers.set('X-Tenant-ID', tenantId);

    // Another service that takes the token needs no cookies, nor the CORS settings that they ask for.
    const needsCookies =
      (state.user && !accessToken) || new URL(request.url).origin === this.ownOrigin;
    if (needsCookies && csrfToken) headers.set('X-CSRF-Token', csrfToken);
    const credentials = needsCookies ? 'include' : request.credentials;
    return new Request(request.clone(), { headers, credentials });
  }
}
