import { randomBytes } from 'node:crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { ConfigError, MonbanConfig, problemWith } from '../config/index.js';
import { MonbanError, parseInput } from '../http/index.js';
import { announce, Log } from '../log/index.js';
import { UsersService } from '../users/index.js';
import { AdminCredentials, generatePassword, SystemAdmins } from './system-admins.js';

/** `.localhost` is reserved (RFC 6761), so no mail to it can reach anyone. */
const GENERATED_EMAIL = 'admin@monban.localhost';

/** Creates the first system admin at start, if there is none. */
@Injectable()
export class FirstAdmin implements OnApplicationBootstrap {
  constructor(
    private readonly config: MonbanConfig,
    private readonly users: UsersService,
    private readonly admins: SystemAdmins,
    private readonly log: Log,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { admin, production } = this.config;
    if (await this.users.hasSystemAdmin()) return;
    if (production && !admin.email) {
      this.log.warn('There is no system admin. Run `monban admin create` to make one.');
      return;
    }

    const { email = await this.freeAddress(), password = generatePassword() } = admin;
    const created = await this.create({ email, password }).catch(blameSettings);
    if (created && !(admin.email && admin.password)) {
      announce(
        'Created the first system admin. This is shown only once.',
        `  Admin email:    ${email}`,
        `  Admin password: ${admin.password ? 'the value of admin.password' : password}`,
      );
    }
  }

  /** An import of another Monban's users brings its generated admin, as an ordinary account. */
  private async freeAddress(): Promise<string> {
    if (!(await this.users.byIdentifier(GENERATED_EMAIL))) return GENERATED_EMAIL;
    return GENERATED_EMAIL.replace('@', `-${randomBytes(3).toString('hex')}@`);
  }

  private async create(given: AdminCredentials) {
    return this.admins.create(parseInput(AdminCredentials, given), { onlyIfFirst: true });
  }
}

function blameSettings(error: unknown): never {
  if (!MonbanError.isRefusal(error)) throw error;
  if (error.code === 'email_taken') {
    throw ConfigError.about(
      'admin.email',
      'belongs to an ordinary account; choose another address',
    );
  }
  throw new ConfigError(
    error.fieldErrors.map(({ field, message }) => problemWith(`admin.${field}`, message)),
  );
}
