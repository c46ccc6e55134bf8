import { Injectable } from '@nestjs/common';
import { ExecutionContext } from '../../context/index.js';
import { Database, type Page } from '../../database/index.js';
import { assertCursor, MonbanError } from '../../http/index.js';
import {
  Invitations,
  TenantDirectory,
  type TenantRecord,
  TenantsService,
} from '../../tenants/index.js';
import { AdminAudit } from '../admin-audit.js';
import { Reach } from '../reach.js';
import type { TenantCreation, TenantEdit, TenantQuery } from './tenant-admin.dto.js';

/** What a tenant's own admins may change. Any other field, present or future, is for system admins. */
const OWN_FIELDS = new Set(['tenantName', 'requireMfa']);

/** Leaves out the values of the name and slug, which may be a person's. */
function detailsOf(edit: TenantEdit) {
  const { plan, status, requireMfa, limits, features } = edit;
  return { fields: Object.keys(edit), plan, status, requireMfa, limits, features };
}

@Injectable()
export class TenantAdminService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly reach: Reach,
    private readonly db: Database,
    private readonly tenants: TenantsService,
    private readonly directory: TenantDirectory,
    private readonly invitations: Invitations,
    private readonly audit: AdminAudit,
  ) {}

  list({ q, ...page }: TenantQuery): Promise<Page<TenantRecord>> {
    const tenantId = this.reach.tenantFilter();
    const isSearch = q && !tenantId;
    assertCursor(page.cursor, isSearch ? 'match' : 'uuid');
    return isSearch ? this.directory.search(q, page) : this.directory.list({ q, tenantId }, page);
  }

  read(tenantId: string): Promise<TenantRecord> {
    this.reach.assertTenant(tenantId);
    return this.directory.get(tenantId);
  }

  create(tenant: TenantCreation): Promise<TenantRecord> {
    return this.db.transaction(async (tx) => {
      const { tenantId } = await this.tenants.create(tx, tenant.tenantName);
      await this.tenants.update(tx, tenantId, tenant);
      await this.audit.record(tx, 'tenant_created', { tenantId, details: detailsOf(tenant) });
      return this.directory.get(tenantId, tx);
    });
  }

  update(tenantId: string, edit: TenantEdit): Promise<TenantRecord> {
    this.reach.assertTenant(tenantId);
    const reserved = Object.keys(edit).filter((field) => !OWN_FIELDS.has(field));
    if (reserved.length > 0 && !this.context.hasSystemAdminRole()) {
      const detail = `Only a system admin can change ${reserved.join(', ')}.`;
      throw new MonbanError('forbidden', { detail });
    }
    // The rule lets its members enrol at once, and an unverified founder's factor would not be safe.
    const { email, emailVerified } = this.context.principal.user;
    if (edit.requireMfa && email && !emailVerified) throw new MonbanError('email_not_verified');
    return this.db.transaction(async (tx) => {
      await this.tenants.lock(tx, tenantId);
      await this.tenants.update(tx, tenantId, edit);
      await this.audit.record(tx, 'tenant_updated', { tenantId, details: detailsOf(edit) });
      return this.directory.get(tenantId, tx);
    });
  }

  delete(tenantId: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      await this.tenants.lock(tx, tenantId);
      await this.invitations.remove(tx, { tenantId });
      await this.tenants.delete(tx, tenantId);
      await this.audit.record(tx, 'tenant_deleted', { tenantId });
    });
  }
}
