import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import {
  type Auth,
  AuthenticationService,
  PasswordHasher,
  TenantSwitchService,
} from '../../auth/index.js';
import type { ExecutionContext, Principal, User } from '../../context/index.js';
import { Database, type Queryable, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { digestOf } from '../../keys/index.js';
import { assertLive, SessionLookup } from '../../sessions/index.js';
import { type Invitation, Invitations, Seats, TenantsService } from '../../tenants/index.js';
import { UsersService } from '../../users/index.js';
import { eventOf } from './invitation-admin.service.js';
import type { Acceptance, InvitationPreview } from './invitation.dto.js';

/** An invitation proves an address. It never opens an account that exists already. */
@Injectable()
export class AcceptanceService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly tenants: TenantsService,
    private readonly invitations: Invitations,
    private readonly seats: Seats,
    private readonly lookup: SessionLookup,
    private readonly hasher: PasswordHasher,
    private readonly authentication: AuthenticationService,
    private readonly switches: TenantSwitchService,
    private readonly audit: AuthAuditLogger,
  ) {}

  async preview(token: string): Promise<InvitationPreview> {
    const invitation = await this.invitations.byToken(token);
    if (!invitation) return { valid: false };
    const { tenantId, email, role } = invitation;
    const { tenantName } = await this.tenants.get(this.db, tenantId);
    return {
      valid: true,
      tenantName,
      email,
      role,
      hasAccount: !!(await this.users.byIdentifier(email)),
    };
  }

  async accept(request: Acceptance, context: ExecutionContext, exchange: Exchange): Promise<Auth> {
    const invitation = await this.pending(this.db, request.token);
    const { tenantId, email } = invitation;
    if (await this.users.byIdentifier(email)) {
      await this.join(request.token, exchange, (tx) =>
        this.confirmOwner(tx, context.principal, email),
      );
      // A switch and not a sign-in, or an access token could be traded for a new session.
      return this.switches.switchTo(tenantId, context.principal, exchange);
    }

    if (!request.password) throw MonbanError.invalid({ field: 'password', message: 'is required' });
    const hash = await this.hasher.hash(request.password);
    const { userId } = await this.join(request.token, exchange, (tx) =>
      this.register(tx, invitation, request, hash, exchange),
    );
    const proof = { userId, email, tenantId, amr: ['pwd'], passwordEpoch: 0 };
    return this.authentication.signIn(proof, exchange);
  }

  private join(token: string, exchange: Exchange, whoJoins: (tx: Transaction) => Promise<User>) {
    return this.db.transaction(async (tx) => {
      // Parallel uses take turns, and all but the first find the invitation gone.
      await tx.lock(`invitation:${digestOf(token)}`);
      const { tenantId } = await this.pending(tx, token);
      const user = await whoJoins(tx);
      const { status } = await this.tenants.lock(tx, tenantId);
      if (status === 'suspended') throw new MonbanError('tenant_suspended');
      // It may have been revoked or replaced until the tenant was locked.
      const invitation = await this.pending(tx, token);

      const own = { userId: user.userId, actorId: user.userId };
      await this.audit.record(
        { ...eventOf(invitation), ...own, type: 'invitation_accepted' },
        exchange,
        tx,
      );
      await this.seats.addMember(tx, { ...own, tenantId, user, role: invitation.role }, exchange);
      return user;
    });
  }

  /** The session shows whose account it is and the token whose address, which verifies it. */
  private async confirmOwner(tx: Transaction, caller: Principal, email: string): Promise<User> {
    const account = await this.users.lock(tx, caller.user.userId);
    assertLive(await this.lookup.findIn(tx, { sessionId: caller.session.id }));
    if (account?.user.email !== email) {
      throw new MonbanError('forbidden', { detail: 'Sign in with the address that was invited.' });
    }
    await this.users.update(tx, account.user.userId, { emailVerified: true });
    return { ...account.user, emailVerified: true };
  }

  private async register(
    tx: Transaction,
    { email, tenantId }: Invitation,
    { username, displayName, locale }: Acceptance,
    passwordHash: string,
    exchange: Exchange,
  ): Promise<User> {
    const origin = 'invitation';
    const profile = { username, displayName: displayName ?? undefined, locale };
    const user = await this.users.create(
      tx,
      { ...profile, email, emailVerified: true, origin },
      passwordHash,
    );
    const event = {
      type: 'user_created',
      userId: user.userId,
      email,
      tenantId,
      details: { origin },
    };
    await this.audit.record(event, exchange, tx);
    return user;
  }

  private async pending(db: Queryable, token: string): Promise<Invitation> {
    const invitation = await this.invitations.byToken(token, db);
    if (invitation) return invitation;
    throw new MonbanError('otp_invalid', {
      detail: 'The invitation has been used, was revoked or has expired.',
    });
  }
}
