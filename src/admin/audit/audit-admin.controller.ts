import { Get, type StreamableFile } from '@nestjs/common';
import { ApiProduces, ApiTags } from '@nestjs/swagger';
import { AuditEntry } from '../../audit/index.js';
import { Roles } from '../../context/index.js';
import type { Page } from '../../database/index.js';
import { Answers, Exchange, Http, MonbanController, PageOf, QueryOf } from '../../http/index.js';
import { AuditQuery, SignInStats, StatsQuery } from './audit-admin.dto.js';
import { AuditAdminService } from './audit-admin.service.js';
import { SignInStatsService } from './sign-in-stats.service.js';

@ApiTags('Administration')
@Roles('ROLE_TENANT_ADMIN')
@MonbanController('admin/audit')
export class AuditAdminController {
  constructor(
    private readonly events: AuditAdminService,
    private readonly signIns: SignInStatsService,
  ) {}

  @Get()
  @ApiProduces('application/json', 'text/csv')
  @Answers(
    200,
    "Search or export the audit log; as a tenant admin, your tenant's",
    PageOf(AuditEntry),
  )
  search(
    @QueryOf(AuditQuery) query: AuditQuery,
    @Http() exchange: Exchange,
  ): Promise<Page<AuditEntry> | StreamableFile> {
    return query.format === 'csv' ? this.events.export(query, exchange) : this.events.search(query);
  }

  @Get('stats')
  @Answers(200, 'Count sign-ins and failed sign-ins by hour or day', SignInStats)
  stats(@QueryOf(StatsQuery) query: StatsQuery): Promise<SignInStats> {
    return this.signIns.count(query);
  }
}
