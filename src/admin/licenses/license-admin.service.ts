import { Injectable } from '@nestjs/common';
import type { License } from '../../context/index.js';
import { Database, type Page } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { LicensesService, type NamedLicense } from '../../tenants/index.js';
import { AdminAudit } from '../admin-audit.js';
import type { LicenseGrant, LicenseQuery } from './license-admin.dto.js';

function eventOf(license: License) {
  const { id, subjectType, subjectId, applicationId, tier, features, expiresAt } = license;
  const subject = subjectType === 'USER' ? { userId: subjectId } : { tenantId: subjectId };
  return { ...subject, details: { licenseId: id, applicationId, tier, features, expiresAt } };
}

@Injectable()
export class LicenseAdminService {
  constructor(
    private readonly db: Database,
    private readonly licenses: LicensesService,
    private readonly audit: AdminAudit,
  ) {}

  list({ limit, cursor, ...filter }: LicenseQuery): Promise<Page<NamedLicense>> {
    return this.licenses.list(filter, { limit, cursor });
  }

  grant(grant: LicenseGrant): Promise<NamedLicense> {
    return this.db.transaction(async (tx) => {
      const license = await this.licenses.grant(tx, grant);
      await this.audit.record(tx, 'license_granted', eventOf(license));
      return license;
    });
  }

  revoke(id: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      const license = await this.licenses.revoke(tx, id);
      if (!license) throw new MonbanError('not_found');
      await this.audit.record(tx, 'license_revoked', eventOf(license));
    });
  }
}
