import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { digestOf, randomToken } from '../../keys/index.js';
import {
  assertLive,
  SessionActivity,
  SessionLookup,
  SessionsService,
  type SessionState,
} from '../../sessions/index.js';
import type { AuthMethod, Grant, PendingGrant, Resumption } from '../auth-method.js';
import { Cookies } from '../cookies.js';
import { Csrf, secondsLeft } from '../csrf.js';
import { runStrategy } from '../run-strategy.js';
import {
  formatSessionCookie,
  parseSessionCookie,
  type SessionCookie,
  SessionStrategy,
} from './session.strategy.js';

/** Digests are compared plainly: how far two of them agree says nothing about the secret. */
const opens = ({ secret }: SessionCookie, { cookieHash }: SessionState) =>
  digestOf(secret) === cookieHash;

/** The cookie lasts as long as its session can; the server decides when it has been idle too long. */
const grantOf = (state: SessionState, cookie: SessionCookie): Grant => ({
  state,
  longLived: { value: formatSessionCookie(cookie), seconds: secondsLeft(state) },
});

/** `auth.method=session`: one HttpOnly cookie, of which the session row keeps a hash. */
@Injectable()
export class SessionMethod implements AuthMethod {
  readonly cookie = 'session';

  constructor(
    private readonly db: Database,
    private readonly strategy: SessionStrategy,
    private readonly lookup: SessionLookup,
    private readonly sessions: SessionsService,
    private readonly activity: SessionActivity,
    private readonly cookies: Cookies,
    private readonly csrf: Csrf,
    private readonly audit: AuthAuditLogger,
  ) {}

  async authenticate(exchange: Exchange): Promise<Principal> {
    const cookie = await runStrategy<SessionCookie>(this.strategy, exchange);
    if (!cookie) throw new MonbanError('unauthenticated');

    const state = await this.lookup.findAgain({ sessionId: cookie.sessionId });
    if (state && !opens(cookie, state)) throw new MonbanError('token_invalid');
    assertLive(state);
    this.csrf.check(exchange, state.principal.session.id);
    this.activity.note(state);
    return state.principal;
  }

  async begin(tx: Transaction, state: SessionState): Promise<PendingGrant> {
    const cookie = { sessionId: state.principal.session.id, secret: randomToken() };
    await this.sessions.setCookieHash(tx, cookie.sessionId, digestOf(cookie.secret));
    return () => grantOf(state, cookie);
  }

  async resume(exchange: Exchange): Promise<Resumption | undefined> {
    const cookie = parseSessionCookie(this.cookies.get(exchange, 'session'));
    const state = cookie && (await this.lookup.find({ sessionId: cookie.sessionId }));
    if (!state || !opens(cookie, state)) return undefined;
    return { state, viaCookie: true, renew: (_, scope) => this.renew(cookie, scope, exchange) };
  }

  follow(state: SessionState): Promise<Grant> {
    return Promise.resolve({ state });
  }

  sessionOfBearer(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  /** The cookie keeps its value, so a request that is already on its way still counts. */
  private renew(cookie: SessionCookie, scope: string, exchange: Exchange): Promise<Grant> {
    const { sessionId } = cookie;
    return this.db.transaction(async (tx) => {
      await this.sessions.renew(tx, sessionId, scope);
      const state = await this.lookup.findIn(tx, { sessionId });
      assertLive(state);
      await this.audit.record({ ...ownEvent(state.principal), type: 'refresh' }, exchange, tx);
      return grantOf(state, cookie);
    });
  }
}
