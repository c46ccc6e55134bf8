import { Injectable, StreamableFile } from '@nestjs/common';
import { type AuditEntry, type AuditFilter, AuditSearch } from '../../audit/index.js';
import { Database, type Page } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { Log } from '../../log/index.js';
import { AdminAudit } from '../admin-audit.js';
import { Reach } from '../reach.js';
import type { AuditQuery } from './audit-admin.dto.js';
import { csvOf } from './audit-csv.js';

/** Rows to a statement. No connection is held between two, however slowly the client reads. */
const EXPORT_BATCH = 1000;

@Injectable()
export class AuditAdminService {
  constructor(
    private readonly reach: Reach,
    private readonly db: Database,
    private readonly events: AuditSearch,
    private readonly audit: AdminAudit,
    private readonly log: Log,
  ) {}

  search(query: AuditQuery): Promise<Page<AuditEntry>> {
    return this.events.list(this.filterOf(query), query);
  }

  async export(query: AuditQuery, { requestId, nodeResponse }: Exchange): Promise<StreamableFile> {
    const filter = this.filterOf(query);
    const read = (cursor?: string) => this.events.list(filter, { limit: EXPORT_BATCH, cursor });
    // Read before the answer starts, while a failure can still be told as one.
    const first = await read(query.cursor);
    const { tenantId, from, to } = filter;
    const filters = Object.keys(filter).filter((name) => filter[name as keyof AuditFilter]);
    await this.audit.record(this.db, 'audit_exported', {
      tenantId,
      details: { filters, from, to },
    });

    const csv = csvOf(first, read).on('error', (err) => {
      this.log.error('An audit export failed', { requestId, err });
      // A broken connection, so that half a file cannot pass for a whole one.
      nodeResponse.destroy();
    });
    const disposition = 'attachment; filename="audit.csv"';
    return new StreamableFile(csv, { type: 'text/csv; charset=utf-8', disposition });
  }

  private filterOf({ limit, cursor, format, ...filter }: AuditQuery): AuditFilter {
    return { ...filter, tenantId: this.reach.tenantFilter(filter.tenantId) };
  }
}
