import { Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../context/index.js';
import type { Page } from '../../database/index.js';
import {
  Answers,
  BodyOf,
  IdParam,
  MonbanController,
  PageOf,
  PageQuery,
  QueryOf,
} from '../../http/index.js';
import { Invitation } from '../../tenants/index.js';
import { InvitationAdminService } from './invitation-admin.service.js';
import { InvitationRequest } from './invitation.dto.js';

@ApiTags('Administration')
@Roles('ROLE_TENANT_ADMIN')
@MonbanController('admin/tenants/:id/invitations')
export class InvitationAdminController {
  constructor(private readonly invitations: InvitationAdminService) {}

  @Get()
  @Answers(200, "List a tenant's pending invitations", PageOf(Invitation))
  list(
    @IdParam() tenantId: string,
    @QueryOf(PageQuery) page: PageQuery,
  ): Promise<Page<Invitation>> {
    return this.invitations.list(tenantId, page);
  }

  @Post()
  @Answers(201, 'Invite an address by mail, in place of any earlier invitation', Invitation)
  invite(
    @IdParam() tenantId: string,
    @BodyOf(InvitationRequest) request: InvitationRequest,
  ): Promise<Invitation> {
    return this.invitations.invite(tenantId, request);
  }

  @Delete(':invitationId')
  @Answers(204, 'Revoke an invitation')
  revoke(@IdParam() tenantId: string, @IdParam('invitationId') id: string): Promise<void> {
    return this.invitations.revoke(tenantId, id);
  }
}
