import { AuthError, jsonOf } from './auth-error.js';
import type { Store } from './store.js';
import { Tabs } from './tabs.js';
import type { Auth, Identity, SignOutReason } from './types.js';

type News =
  | { auth: Auth; received: number }
  | { identity: Partial<Identity>; sessionId: string }
  | { reason: SignOutReason | null; sessionId?: string };

/** A request that hangs must not keep every tab from refreshing. */
export const PATIENCE_MS = 30_000;

/** Only these end a session. A 401 from a proxy, or any other failure, says nothing about it. */
const REFUSALS = ['refresh_invalid', 'refresh_reused', 'session_revoked'];

/** Keeps the session going, and keeps every tab of one mind about it. */
export class SessionKeeper {
  readonly tabs: Tabs<News>;
  private readonly ended = new Set<string | undefined>();
  private refreshing?: Promise<void>;
  /** The cookie of an ended session may be gone, and a refresh then cannot say why it ended. */
  private knownReason?: SignOutReason;
  private abandonRefresh?: () => void;

  constructor(
    private readonly baseUrl: string,
    private readonly store: Store,
    private readonly send: typeof fetch,
  ) {
    this.tabs = new Tabs(`monban ${baseUrl}`, (news) => this.apply(news));
  }

  adopt(auth: Auth): void {
    this.publish({ auth, received: Date.now() });
  }

  learn(identity: Partial<Identity>, sessionId: string): void {
    this.publish({ identity, sessionId });
  }

  end(reason: SignOutReason | null, sessionId = this.store.state.session?.id): void {
    this.publish({ reason, sessionId });
  }

  /**
   * Callers share one refresh, and there is none at all if another tab's has arrived since version
   * `seen`. A refusal signs out and resolves. Any other failure rejects and changes nothing.
   */
  refresh(seen = this.store.version): Promise<void> {
    if (seen !== this.store.version) return Promise.resolve();
    return (this.refreshing ??= this.tabs
      .inTurn(async () => (seen === this.store.version ? this.rotate(seen) : undefined))
      .finally(() => (this.refreshing = undefined)));
  }

  /** A session has ended, but a page on another origin may have put a newer one in the cookie. */
  async replace(sessionId: string, reason: SignOutReason, seen: number): Promise<void> {
    this.knownReason = reason;
    await this.refresh(seen).catch(() => undefined);
    this.knownReason = undefined;
    this.end(reason, sessionId);
  }

  async renewCsrfToken(signal?: AbortSignal): Promise<void> {
    const { version } = this.store;
    const { csrfToken } = await this.call<{ csrfToken: string }>('/auth/csrf', { signal });
    if (version === this.store.version) this.store.csrfToken = csrfToken;
  }

  private async rotate(seen: number): Promise<void> {
    const controller = new AbortController();
    this.abandonRefresh = () => controller.abort();
    const timer = setTimeout(this.abandonRefresh, PATIENCE_MS);
    try {
      const auth = await this.askForTokens(controller.signal);
      if (seen === this.store.version) this.adopt(auth);
    } catch (error) {
      if (seen !== this.store.version) return;
      if (!(error instanceof AuthError && REFUSALS.includes(error.code))) throw error;
      const fallback = error.code === 'refresh_reused' ? error.code : 'expired';
      this.end(this.store.state.user && (error.problem.reason ?? this.knownReason ?? fallback));
    } finally {
      clearTimeout(timer);
    }
  }

  private async askForTokens(signal: AbortSignal, isRetry = false): Promise<Auth> {
    if (isRetry || !this.store.csrfToken) await this.renewCsrfToken(signal);
    const headers = { 'X-CSRF-Token': this.store.csrfToken ?? '' };
    return this.call<Auth>('/auth/refresh', { method: 'POST', headers, signal }).catch(
      (error: AuthError) => {
        if (isRetry || error.code !== 'csrf_failed') throw error;
        return this.askForTokens(signal, true);
      },
    );
  }

  private call<T>(path: string, init: RequestInit): Promise<T> {
    return jsonOf(this.send(this.baseUrl + path, { ...init, credentials: 'include' }));
  }

  private publish(news: News): void {
    this.tabs.tell(news);
    this.apply(news);
  }

  /** News can cross on its way between tabs, so each piece counts only for the session that it names. */
  private apply(news: News): void {
    const { session, status } = this.store.state;
    if ('auth' in news) {
      if (!this.ended.has(news.auth.session.id)) this.store.signIn(news.auth, news.received);
      else if (status === 'loading') this.store.signOut(null);
    } else if ('identity' in news) {
      if (news.sessionId === session?.id) this.store.update(news.identity);
    } else {
      this.ended.add(news.sessionId);
      // A logout by a tab that had not yet learnt its session was still of the cookie that all share.
      const isOurs = news.sessionId ? news.sessionId === session?.id : news.reason === 'logout';
      if (status === 'signed-out' || (session && !isOurs)) return;
      this.store.signOut(news.reason);
      this.abandonRefresh?.();
    }
  }
}
