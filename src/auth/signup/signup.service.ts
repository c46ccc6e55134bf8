import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import { Database } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import type { Auth } from '../auth.dto.js';
import { AuthenticationService } from '../authentication.service.js';
import { PasswordHasher } from '../passwords/password-hasher.js';
import { Registration } from '../registration.js';
import type { SignupRequest } from './signup.dto.js';

@Injectable()
export class SignupService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly hasher: PasswordHasher,
    private readonly registration: Registration,
    private readonly authentication: AuthenticationService,
  ) {}

  async signUp(request: SignupRequest, exchange: Exchange): Promise<Auth> {
    if (this.config.auth.signup !== 'open') {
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
    const passwordHash = await this.hasher.hash(request.password);
    const { userId } = await this.db.transaction((tx) =>
      this.registration.register(tx, { user, passwordHash, tenantName }, exchange),
    );
    return this.authentication.signIn({ userId, email, amr: ['pwd'], passwordEpoch: 0 }, exchange);
  }
}
