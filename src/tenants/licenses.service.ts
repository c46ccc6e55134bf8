import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { License } from '../context/index.js';
import {
  allOf,
  Database,
  equals,
  type Page,
  pageOf,
  type PageRequest,
  sql,
  type Transaction,
  violatedConstraint,
} from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { LICENSE_COLUMNS } from './license.sql.js';

export class NamedLicense extends License {
  @ApiProperty({ description: "The user's display name, or the tenant's name" })
  subjectName!: string;
}

type LicenseFilter = Partial<Pick<License, 'subjectType' | 'subjectId' | 'applicationId'>>;
type NewLicense = Required<LicenseFilter> &
  Pick<License, 'tier'> &
  Partial<Pick<License, 'features' | 'expiresAt'>>;

const COLUMNS = sql`${LICENSE_COLUMNS}, coalesce(
  (SELECT display_name FROM monban.users WHERE id = l.user_id),
  (SELECT name FROM monban.tenants WHERE id = l.tenant_id)) AS "subjectName"`;

const OF_TYPE = { USER: sql`l.user_id IS NOT NULL`, TENANT: sql`l.tenant_id IS NOT NULL` };

function explainMissingSubject(error: unknown): never {
  if (!violatedConstraint(error)?.endsWith('_fk')) throw error;
  throw new MonbanError('not_found', { detail: 'There is no subject of this type and id.' });
}

@Injectable()
export class LicensesService {
  constructor(private readonly db: Database) {}

  /** Expired ones too. */
  list(filter: LicenseFilter, page: PageRequest): Promise<Page<NamedLicense>> {
    const { subjectType, subjectId, applicationId } = filter;
    const where = allOf(
      subjectType && OF_TYPE[subjectType],
      subjectId && sql`(l.user_id = ${subjectId} OR l.tenant_id = ${subjectId})`,
      equals('l.application_id', applicationId),
    );
    return pageOf(
      this.db,
      { columns: COLUMNS, from: sql`monban.licenses l`, where, newestBy: ['l.granted_at', 'l.id'] },
      page,
    );
  }

  grant(tx: Transaction, license: NewLicense): Promise<NamedLicense> {
    const { subjectType, subjectId, applicationId, tier, features = [], expiresAt } = license;
    const subject = subjectType === 'USER' ? sql`user_id` : sql`tenant_id`;
    const statement = sql`
      INSERT INTO monban.licenses AS l (${subject}, application_id, tier, features, expires_at)
      VALUES (${subjectId}, ${applicationId}, ${tier}, ${JSON.stringify([...new Set(features)])}, ${expiresAt})
      RETURNING ${COLUMNS}`;
    return tx.one<NamedLicense>(statement).catch(explainMissingSubject);
  }

  revoke(tx: Transaction, id: string): Promise<License | undefined> {
    return tx.first(
      sql`DELETE FROM monban.licenses l WHERE l.id = ${id} RETURNING ${LICENSE_COLUMNS}`,
    );
  }
}
