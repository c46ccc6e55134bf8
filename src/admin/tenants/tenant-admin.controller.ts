import { Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../context/index.js';
import type { Page } from '../../database/index.js';
import { Answers, BodyOf, IdParam, MonbanController, PageOf, QueryOf } from '../../http/index.js';
import { TenantRecord } from '../../tenants/index.js';
import { TenantCreation, TenantEdit, TenantQuery } from './tenant-admin.dto.js';
import { TenantAdminService } from './tenant-admin.service.js';

@ApiTags('Administration')
@Roles('ROLE_TENANT_ADMIN')
@MonbanController('admin/tenants')
export class TenantAdminController {
  constructor(private readonly tenants: TenantAdminService) {}

  @Get()
  @Answers(200, 'List tenants; as a tenant admin, your own', PageOf(TenantRecord))
  list(@QueryOf(TenantQuery) query: TenantQuery): Promise<Page<TenantRecord>> {
    return this.tenants.list(query);
  }

  @Post()
  @Roles('ROLE_SYSTEM_ADMIN')
  @Answers(201, 'Create a tenant, with no members', TenantRecord)
  create(@BodyOf(TenantCreation) tenant: TenantCreation): Promise<TenantRecord> {
    return this.tenants.create(tenant);
  }

  @Get(':id')
  @Answers(200, 'Read a tenant', TenantRecord)
  read(@IdParam() tenantId: string): Promise<TenantRecord> {
    return this.tenants.read(tenantId);
  }

  @Patch(':id')
  @Answers(200, 'Change a tenant; as a tenant admin, its name and requireMfa', TenantRecord)
  update(@IdParam() tenantId: string, @BodyOf(TenantEdit) edit: TenantEdit): Promise<TenantRecord> {
    return this.tenants.update(tenantId, edit);
  }

  @Delete(':id')
  @Roles('ROLE_SYSTEM_ADMIN')
  @Answers(204, 'Delete a tenant; its members keep their accounts')
  delete(@IdParam() tenantId: string): Promise<void> {
    return this.tenants.delete(tenantId);
  }
}
