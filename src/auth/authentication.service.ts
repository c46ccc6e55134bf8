import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../audit/index.js';
import { MonbanConfig } from '../config/index.js';
import { ownEvent } from '../context/index.js';
import { Database, type Transaction } from '../database/index.js';
import { Exchange, MonbanError, type PlatformRequest } from '../http/index.js';
import { assertLive, SessionLookup, SessionsService } from '../sessions/index.js';
import { MembershipsService } from '../tenants/index.js';
import { type Account, UsersService } from '../users/index.js';
import { AuthMethod } from './auth-method.js';
import type { Auth } from './auth.dto.js';
import { GrantDelivery } from './grant-delivery.js';
import { KnownBrowsers } from './limits/known-browsers.js';
import { isUnproven } from './registration.js';
import { FULL_SCOPE } from './scopes.js';
import { amrWith, MfaRequired, SecondFactorGate } from './second-factor.js';
import { SingleSignOn } from './single-sign-on.js';

/** A user who has proven who they are. */
export interface Proof {
  userId: string;
  /** How, in the terms of RFC 8176. An `mfa` among them counts for nothing. */
  amr: string[];
  /** The tenant to start in. By default, the first that the user joined. */
  tenantId?: string | null;
  deviceId?: string | null;
  /** For the audit event, should the sign-in be refused. */
  email?: string | null;
  /** The outside provider that vouched for the user, for the audit event. */
  provider?: string;
  /** Which password was checked. The sign-in is refused if it has been changed since. */
  passwordEpoch?: number;
  /** @internal The `amr` value of the second factor that Monban has checked. */
  factor?: string;
  /** @internal The session that has shown a factor, and stands in for the first proof. */
  continues?: string | null;
  /** @internal Runs with the user locked, and commits with the session or the challenge. It refuses by throwing. */
  confirm?: (tx: Transaction) => Promise<void>;
}

export const signInEvent = ({
  userId,
  email,
  amr,
  deviceId,
  provider,
}: Partial<Proof>): AuditEvent => ({
  type: 'login',
  userId,
  email,
  details: { amr, provider, deviceId: deviceId ?? undefined },
});

/** The caller learns no more than from a wrong password. */
const refuse = (reason: string) => new MonbanError('invalid_credentials', { reason });

/** Every way in ends in {@link signIn}. No other code opens a session. */
@Injectable()
export class AuthenticationService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly memberships: MembershipsService,
    private readonly sessions: SessionsService,
    private readonly lookup: SessionLookup,
    private readonly gate: SecondFactorGate,
    private readonly method: AuthMethod,
    private readonly delivery: GrantDelivery,
    private readonly singleSignOn: SingleSignOn,
    private readonly browsers: KnownBrowsers,
    private readonly audit: AuthAuditLogger,
  ) {}

  /**
   * Checks the account's state, picks the tenant, opens a fresh session, records that, and sets the
   * cookies on the request's response. If a second factor is due, it throws `mfa_required` instead,
   * with the token that `POST /auth/mfa/verify` takes.
   *
   * @example
   * // In a host app's handler, once it has checked a credential of its own:
   * return this.authentication.signIn({ userId, amr: ['hwk'] }, request);
   */
  async signIn(proof: Proof, request: Exchange | object): Promise<Auth> {
    const exchange =
      request instanceof Exchange ? request : Exchange.of(request as PlatformRequest);
    const opened = await this.audit.recordingRefusal(signInEvent(proof), exchange, () =>
      this.db.transaction((tx) => this.openSession(tx, proof, exchange)),
    );
    if (opened instanceof MfaRequired) throw opened;
    const auth = this.delivery.deliver(await opened.grant(), exchange, { isSignIn: true });
    this.browsers.remember(exchange, opened.account);
    return auth;
  }

  private async openSession(tx: Transaction, proof: Proof, exchange: Exchange) {
    const { userId, deviceId, provider, factor, continues } = proof;
    const account = await this.admit(tx, proof);
    await proof.confirm?.(tx);
    if (proof.tenantId) await this.memberships.assertCanEnter(tx, proof.tenantId, userId);
    const tenantId = proof.tenantId ?? (await this.memberships.defaultTenantOf(tx, userId));

    const amr = amrWith(proof.amr, factor);
    const first = { userId, amr, tenantId, deviceId, provider };
    const challenge = !factor && (await this.gate.challengeIfDue(tx, first, exchange));
    if (challenge) return challenge;

    await this.users.markSignedIn(tx, userId);
    const replaces = continues ?? this.singleSignOn.sessionIdOf(exchange);
    const session = { userId, tenantId, scope: FULL_SCOPE, amr, deviceId, replaces, continues };
    const sessionId = await this.sessions.open(tx, session, exchange);
    const state = await this.lookup.findIn(tx, { sessionId });
    assertLive(state);

    const event = { ...signInEvent({ ...proof, amr }), ...ownEvent(state.principal) };
    await this.audit.record(event, exchange, tx);
    return { account, grant: await this.method.begin(tx, state, exchange) };
  }

  private async admit(tx: Transaction, { userId, passwordEpoch }: Proof): Promise<Account> {
    const account = await this.users.lock(tx, userId);
    if (!account) throw refuse('unknown_account');
    if (!account.user.isActive) throw refuse('deactivated');
    if ((passwordEpoch ?? account.passwordEpoch) !== account.passwordEpoch) {
      throw refuse('password_changed');
    }
    if (this.config.auth.signup === 'verified' && isUnproven(account)) {
      throw new MonbanError('email_not_verified');
    }
    return account;
  }
}
