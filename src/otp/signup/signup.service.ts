import { Injectable } from '@nestjs/common';
import {
  type Auth,
  AuthenticationService,
  PasswordHasher,
  Registration,
} from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { Database } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import type { CodeSent } from '../codes/codes.dto.js';
import type { SignupRequest } from './signup.dto.js';
import { VerifiedSignup } from './verified-signup.js';

@Injectable()
export class SignupService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly hasher: PasswordHasher,
    private readonly registration: Registration,
    private readonly verified: VerifiedSignup,
    private readonly authentication: AuthenticationService,
  ) {}

  async signUp(request: SignupRequest, exchange: Exchange): Promise<Auth | CodeSent> {
    const mode = this.config.auth.signup;
    if (mode === 'closed') {
      throw new MonbanError('forbidden', { detail: 'Signing up needs an invitation.' });
    }
    const { email, username, displayName, locale, tenantName } = request;
    const user = {
      email,
      username,
      displayName: displayName ?? undefined,
      locale,
      origin: 'signup' as const,
    };
    const founder = { user, tenantName, passwordHash: await this.hasher.hash(request.password) };
    if (mode === 'verified') return this.verified.signUp(founder, exchange);

    const { userId } = await this.db.transaction((tx) =>
      this.registration.register(tx, founder, exchange),
    );
    return this.authentication.signIn({ userId, email, amr: ['pwd'], passwordEpoch: 0 }, exchange);
  }
}
