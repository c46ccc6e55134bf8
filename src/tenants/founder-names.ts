import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import type { User } from '../context/index.js';
import { sql, type Transaction } from '../database/index.js';
import { slugsFor } from './slug.js';
import { explainConflict } from './tenants.service.js';

type Founder = Pick<User, 'userId' | 'displayName'>;

/** Nobody but the member `m` is in their tenant. */
const IS_ALONE = sql`NOT EXISTS (
  SELECT FROM monban.memberships WHERE tenant_id = m.tenant_id AND user_id <> m.user_id)`;

/** A tenant that is named after its founder holds personal data, which has to be found again. */
@Injectable()
export class FounderNames {
  constructor(private readonly config: MonbanConfig) {}

  /**
   * Names the tenant that a sign-up made, unless others have joined it. A slug outlives a change of
   * name, so the founder's own name never goes into it.
   */
  async give(tx: Transaction, founder: Founder, tenantName?: string | null): Promise<void> {
    const name = tenantName ?? founder.displayName;
    const namedAfter = name === founder.displayName ? founder.userId : null;
    const tenant = await tx.first<{ id: string }>(sql`
      SELECT t.id FROM monban.tenants t JOIN (
        SELECT * FROM monban.memberships WHERE user_id = ${founder.userId} ORDER BY created_at LIMIT 1
      ) m ON m.tenant_id = t.id
      WHERE ${IS_ALONE} AND (t.name <> ${name} OR t.named_after IS DISTINCT FROM ${namedAfter})
      FOR UPDATE OF t`);
    if (!tenant) return;

    for (const slug of slugsFor(namedAfter ? '' : name, this.config)) {
      const ifFree = sql`
        UPDATE monban.tenants SET name = ${name}, slug = ${slug}, named_after = ${namedAfter}
        WHERE id = ${tenant.id}
          AND NOT EXISTS (SELECT FROM monban.tenants WHERE slug = ${slug} AND id <> ${tenant.id})`;
      if (await tx.run(ifFree).catch(explainConflict)) return;
    }
  }

  /** Takes a user's name off the tenants in which they are alone, and resolves to the ids of those. */
  async remove(tx: Transaction, user: User): Promise<string[]> {
    const names = [user.displayName, user.username, user.email?.replace(/@[^@]*$/, '')];
    const renamed = await tx.rows<{ id: string }>(sql`
      UPDATE monban.tenants t SET name = 'Unnamed', slug = 'tenant-' || t.id, named_after = NULL
      FROM monban.memberships m
      WHERE m.tenant_id = t.id AND m.user_id = ${user.userId} AND ${IS_ALONE}
        AND (t.named_after = m.user_id OR t.name = ANY(${names}))
      RETURNING t.id`);
    return renamed.map(({ id }) => id);
  }
}
