import { Delete, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles, TENANT_ROLES, type TenantRole } from '../../context/index.js';
import type { Page } from '../../database/index.js';
import {
  Answers,
  BodyOf,
  ChoiceField,
  IdParam,
  MonbanController,
  PageOf,
  QueryOf,
  SearchQuery,
} from '../../http/index.js';
import { Member } from '../../tenants/index.js';
import { MemberAdminService } from './member-admin.service.js';

class MemberRole {
  @ChoiceField(TENANT_ROLES) role!: TenantRole;
}

@ApiTags('Administration')
@Roles('ROLE_TENANT_ADMIN')
@MonbanController('admin/tenants/:id/members')
export class MemberAdminController {
  constructor(private readonly members: MemberAdminService) {}

  @Get()
  @Answers(200, "List a tenant's members", PageOf(Member))
  list(
    @IdParam() tenantId: string,
    @QueryOf(SearchQuery) query: SearchQuery,
  ): Promise<Page<Member>> {
    return this.members.list(tenantId, query);
  }

  @Put(':userId')
  @Answers(200, "Set a member's role; as a system admin, also add a member", Member)
  put(
    @IdParam() tenantId: string,
    @IdParam('userId') userId: string,
    @BodyOf(MemberRole) { role }: MemberRole,
  ): Promise<Member> {
    return this.members.put(tenantId, userId, role);
  }

  @Delete(':userId')
  @Answers(204, 'Remove a member')
  remove(@IdParam() tenantId: string, @IdParam('userId') userId: string): Promise<void> {
    return this.members.remove(tenantId, userId);
  }
}
