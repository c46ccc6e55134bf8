import { randomUUID } from 'node:crypto';
import type { INestApplicationContext } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { PasswordHasher } from '../auth/index.js';
import { type Tier, TIERS } from '../config/index.js';
import { type Role, ROLES, type Tenant, TENANT_ROLES } from '../context/index.js';
import { Database, sql, type Transaction } from '../database/index.js';
import { MembershipsService, TenantsService } from '../tenants/index.js';
import { normaliseIdentifier, UsersService } from '../users/index.js';

export interface TestLicense {
  applicationId: string;
  /** `free` if left out. */
  tier?: Tier;
  features?: string[];
  /** `USER` if left out. */
  subjectType?: 'USER' | 'TENANT';
  expiresAt?: Date;
}

export interface TestUser {
  email?: string;
  password?: string;
  /** The highest tenant role here is the membership's; `ROLE_USER` if there is none. */
  roles?: Role[];
  /** A bare application id is a free licence for the user. */
  licenses?: (string | TestLicense)[];
  /** The id of a tenant to join, or what a new one is like. */
  tenant?:
    | string
    | (Partial<Pick<Tenant, 'tenantName' | 'plan' | 'features' | 'requireMfa'>> & {
        limits?: Partial<Tenant['limits']>;
      });
}

/** A typo in plain JavaScript would otherwise make a test pass for the wrong reason. */
function assertAmong(choices: readonly string[], given: string): void {
  if (choices.includes(given)) return;
  throw new TypeError(`Expected one of ${choices.join(', ')}, but got ${given}`);
}

/** Writes a test's users straight to the database, whatever `auth.signup` and the plan's seats say. */
export class TestUsers {
  constructor(private readonly app: INestApplicationContext) {}

  /** Resolves to the body of a sign-in. */
  async create(given: TestUser) {
    const { roles = [], licenses = [], tenant = {}, password = randomUUID() } = given;
    for (const role of roles) assertAmong(ROLES, role);
    const role = TENANT_ROLES.findLast((each) => roles.includes(each)) ?? 'ROLE_USER';
    const isSystemAdmin = roles.includes('ROLE_SYSTEM_ADMIN');
    const email = normaliseIdentifier(given.email ?? `user-${randomUUID()}@example.com`);
    const user = { email, emailVerified: true, isSystemAdmin, origin: 'admin' as const };
    const passwordHash = await this.app.get(PasswordHasher).hash(password);

    return this.app.get(Database).transaction(async (tx) => {
      const { userId } = await this.app.get(UsersService).create(tx, user, passwordHash);
      const tenantId = typeof tenant === 'string' ? tenant : await this.createTenant(tx, tenant);
      await this.app.get(MembershipsService).add(tx, tenantId, userId, role);
      for (const license of licenses) await this.grant(tx, license, userId, tenantId);
      const event = { type: 'user_created', userId, email, tenantId };
      await this.app.get(AuthAuditLogger).record(event, undefined, tx);
      return { email, password, tenantId };
    });
  }

  private async createTenant(tx: Transaction, given: Exclude<TestUser['tenant'], string> = {}) {
    const {
      tenantName = 'Test',
      plan = 'free',
      limits = {},
      features = {},
      requireMfa = false,
    } = given;
    assertAmong(TIERS, plan);
    const { tenantId } = await this.app.get(TenantsService).create(tx, tenantName);
    await tx.run(sql`
      UPDATE monban.tenants SET plan = ${plan}, limits = ${limits}, features = ${features},
        require_mfa = ${requireMfa}
      WHERE id = ${tenantId}`);
    await this.app.get(AuthAuditLogger).record({ type: 'tenant_created', tenantId }, undefined, tx);
    return tenantId;
  }

  private grant(tx: Transaction, given: string | TestLicense, userId: string, tenantId: string) {
    const license: TestLicense = typeof given === 'string' ? { applicationId: given } : given;
    const { applicationId, tier = 'free', features = [], subjectType = 'USER' } = license;
    assertAmong(TIERS, tier);
    const isUsers = subjectType === 'USER';
    return tx.run(sql`
      INSERT INTO monban.licenses (user_id, tenant_id, application_id, tier, features, expires_at)
      VALUES (${isUsers ? userId : null}, ${isUsers ? null : tenantId}, ${applicationId}, ${tier},
        ${JSON.stringify(features)}, ${license.expiresAt})`);
  }
}
