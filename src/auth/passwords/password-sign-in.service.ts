import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { Database } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { MembershipsService } from '../../tenants/index.js';
import { type Account, UsersService } from '../../users/index.js';
import type { Auth } from '../auth.dto.js';
import { AuthenticationService, signInEvent } from '../authentication.service.js';
import { KnownBrowsers } from '../limits/known-browsers.js';
import { PasswordGuesses } from '../limits/password-guesses.js';
import { PasswordHasher } from './password-hasher.js';
import type { LoginRequest } from './password.dto.js';

function identifierOf({ usernameOrEmail, email, username }: LoginRequest): string {
  const identifier = usernameOrEmail ?? email ?? username;
  if (identifier) return identifier;
  throw MonbanError.invalid({ field: 'usernameOrEmail', message: 'is required' });
}

function whyNot(account: Account | undefined): string {
  if (!account) return 'unknown_account';
  if (!account.user.isActive) return 'deactivated';
  return account.passwordHash ? 'wrong_password' : 'no_password';
}

@Injectable()
export class PasswordSignInService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly memberships: MembershipsService,
    private readonly hasher: PasswordHasher,
    private readonly guesses: PasswordGuesses,
    private readonly browsers: KnownBrowsers,
    private readonly authentication: AuthenticationService,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** An unknown account goes through the same steps as a wrong password, and gets the same answer. */
  async signIn(request: LoginRequest, exchange: Exchange): Promise<Auth> {
    const { password, tenantId, deviceId } = request;
    const identifier = identifierOf(request);
    const account = await this.users.byIdentifier(identifier);
    const userId = account?.user.userId;
    const attempt = { userId, email: account?.user.email ?? identifier, amr: ['pwd'], deviceId };
    // The account's own tenant and never the one asked for, or anyone could write to any tenant's log.
    const home = await this.memberships.defaultTenantOf(this.db, userId ?? null);
    const event = { ...signInEvent(attempt), tenantId: home };

    const proven = await this.audit.recordingRefusal(event, exchange, async () => {
      const trustedAs = account && this.browsers.recognise(exchange, account);
      const guesser = { exchange, account: userId ?? `?${identifier}`, trustedAs };
      // A deactivated user's password counts as wrong, or the counter would give it away.
      const isRight = await this.guesses.attempt(
        guesser,
        async (turn) =>
          (await this.hasher.verify(password, account?.passwordHash, turn)) &&
          !!account?.user.isActive,
      );
      if (isRight && account) return account;
      throw new MonbanError('invalid_credentials', { reason: whyNot(account) });
    });

    await this.upgradeHash(proven, password);
    const { user, passwordEpoch } = proven;
    const proof = { ...attempt, userId: user.userId, passwordEpoch, tenantId };
    return this.authentication.signIn(proof, exchange);
  }

  /** Under load it is left for the next sign-in rather than failing this one. */
  private async upgradeHash(account: Account, password: string): Promise<void> {
    if (!account.passwordHash || !this.hasher.isOutdated(account.passwordHash)) return;
    const stronger = await this.hasher.hash(password).catch(() => undefined);
    if (stronger) await this.users.strengthenHash(account, stronger);
  }
}
