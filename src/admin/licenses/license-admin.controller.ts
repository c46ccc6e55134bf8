import { Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../context/index.js';
import type { Page } from '../../database/index.js';
import { Answers, BodyOf, IdParam, MonbanController, PageOf, QueryOf } from '../../http/index.js';
import { NamedLicense } from '../../tenants/index.js';
import { LicenseGrant, LicenseQuery } from './license-admin.dto.js';
import { LicenseAdminService } from './license-admin.service.js';

@ApiTags('Administration')
@Roles('ROLE_SYSTEM_ADMIN')
@MonbanController('admin/licenses')
export class LicenseAdminController {
  constructor(private readonly licenses: LicenseAdminService) {}

  @Get()
  @Answers(200, 'List licences, expired ones too', PageOf(NamedLicense))
  list(@QueryOf(LicenseQuery) query: LicenseQuery): Promise<Page<NamedLicense>> {
    return this.licenses.list(query);
  }

  @Post()
  @Answers(201, 'Grant a licence to a user or a tenant', NamedLicense)
  grant(@BodyOf(LicenseGrant) grant: LicenseGrant): Promise<NamedLicense> {
    return this.licenses.grant(grant);
  }

  @Delete(':id')
  @Answers(204, 'Revoke a licence')
  revoke(@IdParam() id: string): Promise<void> {
    return this.licenses.revoke(id);
  }
}
