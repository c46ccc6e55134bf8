import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
import { type Auth, AuthenticationService } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { UsersService } from '../../users/index.js';
import { Challenges } from '../challenges/challenges.js';
import { PasskeyAssertions } from './passkey-assertions.js';
import type { PasskeyOptions, PasskeyRequest, PasskeySignIn } from './passkey.dto.js';

@Injectable()
export class PasskeySignInService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly users: UsersService,
    private readonly challenges: Challenges,
    private readonly assertions: PasskeyAssertions,
    private readonly authentication: AuthenticationService,
    private readonly audit: AuthAuditLogger,
  ) {}

  async options({ mfaToken }: PasskeyRequest): Promise<PasskeyOptions> {
    return this.assertions.optionsFor(
      mfaToken ? await this.challenges.byToken(mfaToken) : undefined,
    );
  }

  async signIn({ passkey, tenantId, deviceId }: PasskeySignIn, exchange: Exchange): Promise<Auth> {
    const event: AuditEvent = { type: 'login', details: { via: 'passkey' } };
    const { userId, factor, spend } = await this.audit.recordingRefusal(
      event,
      exchange,
      async () => {
        const shown = await this.assertions.check(passkey, undefined, (id) => (event.userId = id));
        await this.assertNotBoundToProvider(shown.userId);
        return shown;
      },
    );
    const proof = { userId, amr: [], factor, tenantId, deviceId, confirm: spend };
    return this.authentication.signIn(proof, exchange);
  }

  /** Disabling such a user at their provider must keep them out, so their passkey only comes second. */
  private async assertNotBoundToProvider(userId: string): Promise<void> {
    const account = await this.users.byId(userId);
    if (account?.origin === 'federation' && !this.config.federation.localSignIn) {
      throw new MonbanError('bound_to_provider');
    }
  }
}
