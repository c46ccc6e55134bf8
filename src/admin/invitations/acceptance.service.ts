import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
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
    const event: AuditEvent = { type: 'invitation_accepted', actorId: context.getCurrentUserId() };
    const { tenantId, user, isNew } = await this.audit.recordingRefusal(
      event,
      exchange,
      async () => {
        const invitation = await this.pending(this.db, request.token);
        Object.assign(event, eventOf(invitation));
        return { ...invitation, ...(await this.admit(invitation, request, context, exchange)) };
      },
    );

    // A switch and not a sign-in, or an access token could be traded for a new session.
    if (!isNew) return this.switches.switchTo(tenantId, context.principal, exchange);
    const { userId, email } = user;
    const proof = { userId, email, tenantId, amr: ['pwd'], passwordEpoch: 0 };
    return this.authentication.signIn(proof, exchange);
  }

  private async admit(
    invitation: Invitation,
    request: Acceptance,
    context: ExecutionContext,
    exchange: Exchange,
  ) {
    const { token, password } = request;
    if (await this.users.byIdentifier(invitation.email)) {
      const owner = (tx: Transaction) => this.confirmOwner(tx, context.principal, invitation.email);
      return { user: await this.join(token, exchange, owner), isNew: false };
    }
    if (!password) throw MonbanError.invalid({ field: 'password', message: 'is required' });
    const hash = await this.hasher.hash(password);
    const newcomer = (tx: Transaction) => this.register(tx, invitation, request, hash, exchange);
    return { user: await this.join(token, exchange, newcomer), isNew: true };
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
      throw new MonbanError('forbidden', {
        detail: 'Sign in with the address that was invited.',
        reason: 'another_account',
      });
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
      reason: 'unknown_invitation',
    });
  }
}
