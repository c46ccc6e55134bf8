import { Emitter } from './emitter.js';
import { at } from './timers.js';
import type { Auth, AuthState, Identity, SessionEnding, SignOutReason } from './types.js';

const NOBODY = { user: null, currentTenant: null, roles: [], licenses: [], session: null };

export const LOADING: AuthState = { ...NOBODY, status: 'loading', isUnreachable: false };

/** What this tab knows. The tokens stay here, in memory, and are no part of the public state. */
export class Store {
  state = LOADING;
  accessToken?: string;
  csrfToken?: string;
  /** Counts changes of credential. An answer to a request from an earlier version is out of date. */
  version = 0;
  readonly changes = new Emitter<AuthState>();
  readonly endings = new Emitter<SessionEnding>();
  private staleAt = 0;
  private timers: (() => void)[] = [];

  constructor(private readonly warnBeforeMs: number) {}

  /** Whether the next call should refresh first. */
  get isStale(): boolean {
    return this.state.status !== 'signed-out' && Date.now() >= this.staleAt;
  }

  /** @param received when the answer arrived. All its times count from then, whatever the clock says. */
  signIn(auth: Auth, received: number): void {
    const { user, currentTenant, roles, licenses, session, tokens, csrfToken } = auth;
    const life = auth.sessionEndsIn * 1000;
    const canExtend = session.idleExpiresAt < session.expiresAt;
    this.reset(tokens?.accessToken, csrfToken);
    // A session in use is renewed ten times in its idle time, so the end known here is nearly the real one.
    const renewIn = canExtend ? life / 10 : life;
    this.staleAt = received + Math.min(renewIn, (tokens?.expiresIn ?? Infinity) * 1000);

    const end = received + life;
    const warn = () => this.endings.emit({ endsAt: new Date(end), canExtend });
    // A short idle time would otherwise be warned of again the moment that it was extended.
    const notice = Math.min(this.warnBeforeMs, canExtend ? life / 2 : life);
    this.timers = [at(end - notice, warn), at(end, () => this.update({ status: 'idle' }))];
    this.set({ status: 'signed-in', user, currentTenant, roles, licenses, session });
  }

  signOut(reason: SignOutReason | null): void {
    this.reset();
    this.set({ ...NOBODY, status: 'signed-out', reason });
  }

  /** Changes what is known about the user who is signed in, if anyone is. */
  update(changes: Partial<Identity> & { status?: 'idle' }): void {
    if (this.state.user) this.set({ ...this.state, ...changes });
  }

  markUnreachable(): void {
    if (this.state.status === 'loading') this.set({ ...this.state, isUnreachable: true });
  }

  reset(accessToken?: string, csrfToken?: string): void {
    this.version++;
    this.accessToken = accessToken;
    this.csrfToken = csrfToken;
    for (const cancel of this.timers) cancel();
  }

  private set(state: AuthState): void {
    this.state = state;
    this.changes.emit(state);
  }
}
