import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
import { type Auth, AuthenticationService, isUnproven } from '../../auth/index.js';
import { ExecutionContext } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { MembershipsService } from '../../tenants/index.js';
import type { Account } from '../../users/index.js';
import { AddressProofs } from '../address/address-proofs.js';
import { codeOf } from '../challenges/code-field.js';
import { Mailboxes } from '../challenges/mailboxes.js';
import { CODE_PURPOSES } from '../challenges/purposes.js';
import { assertMatch, type Check, type Match, Redemption } from '../challenges/redemption.js';
import { PasswordResetService } from '../recovery/password-reset.service.js';
import type {
  CodeVerification,
  LinkVerification,
  ResetToken,
  Verified,
  VerifyChoices,
} from './codes.dto.js';

export type Verification = Auth | Verified | ResetToken;

type Request = VerifyChoices & { email?: string; purpose?: string | null };
/** Spends the code and records that, in one transaction with what the code is spent on. */
type Spend = <T>(work: (tx: Transaction, account: Account) => Promise<T>) => Promise<T>;

/** Takes a code or a link, and does what it was sent for. */
@Injectable()
export class VerificationService {
  constructor(
    private readonly db: Database,
    private readonly mailboxes: Mailboxes,
    private readonly redemption: Redemption,
    private readonly proofs: AddressProofs,
    private readonly resets: PasswordResetService,
    private readonly memberships: MembershipsService,
    private readonly authentication: AuthenticationService,
    private readonly audit: AuthAuditLogger,
  ) {}

  byCode(request: CodeVerification, exchange: Exchange): Promise<Verification> {
    const { email, purpose } = request;
    const code = codeOf(request);
    return this.verify('code', request, exchange, () =>
      this.db.transaction(async (tx) => {
        const mailbox = await this.mailboxes.lock(tx, email, exchange);
        return this.redemption.checkCode(tx, mailbox, purpose, code);
      }),
    );
  }

  byLink(request: LinkVerification, exchange: Exchange): Promise<Verification> {
    const { token, purpose } = request;
    return this.verify('link', request, exchange, () =>
      this.redemption.checkLink(token, purpose ? [purpose] : CODE_PURPOSES),
    );
  }

  private verify(via: string, request: Request, exchange: Exchange, check: () => Promise<Check>) {
    const details = { via, purpose: request.purpose };
    const event: AuditEvent = { type: 'otp_verified', email: request.email, details };
    return this.audit.recordingRefusal(event, exchange, async (): Promise<Verification> => {
      const match = await check();
      event.userId = match.account?.user.userId;
      assertMatch(match);
      event.email = match.account.user.email;
      details.purpose = match.challenge.purpose;

      return this.act(match, request, exchange, (work) =>
        this.db.transaction(async (tx) => {
          const account = await this.redemption.spend(tx, match);
          await this.audit.record(event, exchange, tx);
          return work(tx, account);
        }),
      );
    });
  }

  private act({ challenge, account }: Match, request: Request, exchange: Exchange, spend: Spend) {
    if (challenge.purpose === 'LOGIN') return this.signIn(account, request, exchange, spend);
    if (challenge.purpose === 'EMAIL_VERIFICATION') {
      return this.verifyAddress(account, request, exchange, spend);
    }
    return spend((tx, locked) => this.resets.issueToken(tx, locked));
  }

  private async signIn(account: Account, request: Request, exchange: Exchange, spend: Spend) {
    const { password, tenantId, deviceId } = request;
    const { userId, email } = account.user;
    const standing =
      password && isUnproven(account)
        ? await this.proofs.standingByPassword(account, password, exchange)
        : 'mailbox';
    const { passwordEpoch } = await spend(async (tx, locked) => {
      // Signing in checks this too, but by then the code would be gone.
      if (tenantId) await this.memberships.assertCanEnter(tx, tenantId, userId);
      return this.proofs.prove(tx, locked, standing, exchange);
    });
    const proof = { userId, email, amr: ['otp'], tenantId, deviceId, passwordEpoch };
    return this.authentication.signIn(proof, exchange);
  }

  private async verifyAddress(
    account: Account,
    request: Request,
    exchange: Exchange,
    spend: Spend,
  ) {
    const isSignedIn = ExecutionContext.of(exchange).getCurrentUserId() === account.user.userId;
    const standing = isSignedIn
      ? 'holder'
      : await this.proofs.standingByPassword(account, request.password, exchange);
    await spend((tx, locked) => this.proofs.prove(tx, locked, standing, exchange));
    return { verified: true };
  }
}
