import { Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../context/index.js';
import type { Page } from '../../database/index.js';
import { Answers, BodyOf, IdParam, MonbanController, PageOf, QueryOf } from '../../http/index.js';
import { Revoked } from '../../sessions/index.js';
import { AdminUser, AdminUserDetail, UserCreation, UserEdit, UserQuery } from './user-admin.dto.js';
import { UserAdminService } from './user-admin.service.js';
import { UserCreationService } from './user-creation.service.js';
import { UserDeletionService } from './user-deletion.service.js';
import { UserEditingService } from './user-editing.service.js';

@ApiTags('Administration')
@Roles('ROLE_TENANT_ADMIN')
@MonbanController('admin/users')
export class UserAdminController {
  constructor(
    private readonly users: UserAdminService,
    private readonly creation: UserCreationService,
    private readonly editing: UserEditingService,
    private readonly deletion: UserDeletionService,
  ) {}

  @Get()
  @Answers(200, "List users; as a tenant admin, your tenant's members", PageOf(AdminUser))
  list(@QueryOf(UserQuery) query: UserQuery): Promise<Page<AdminUser>> {
    return this.users.list(query);
  }

  @Post()
  @Roles('ROLE_SYSTEM_ADMIN')
  @Answers(201, 'Create a user, who is mailed a set-up link if given no password', AdminUserDetail)
  async create(@BodyOf(UserCreation) user: UserCreation): Promise<AdminUserDetail> {
    return this.users.read(await this.creation.create(user));
  }

  @Get(':id')
  @Answers(200, 'Read a user and their memberships', AdminUserDetail)
  read(@IdParam() userId: string): Promise<AdminUserDetail> {
    return this.users.read(userId);
  }

  @Patch(':id')
  @Roles('ROLE_SYSTEM_ADMIN')
  @Answers(200, 'Change a user', AdminUserDetail)
  async update(
    @IdParam() userId: string,
    @BodyOf(UserEdit) edit: UserEdit,
  ): Promise<AdminUserDetail> {
    await this.editing.update(userId, edit);
    return this.users.read(userId);
  }

  @Delete(':id')
  @Roles('ROLE_SYSTEM_ADMIN')
  @Answers(204, 'Delete a user and their personal data')
  delete(@IdParam() userId: string): Promise<void> {
    return this.deletion.delete(userId);
  }

  @Post(':id/unlock')
  @Roles('ROLE_SYSTEM_ADMIN')
  @Answers(204, "Forget a user's wrong passwords and codes")
  unlock(@IdParam() userId: string): Promise<void> {
    return this.editing.unlock(userId);
  }

  @Post(':id/logout-all')
  @Answers(200, "End a user's sessions; as a tenant admin, those in your tenant", Revoked)
  logoutAll(@IdParam() userId: string): Promise<Revoked> {
    return this.users.logoutAll(userId);
  }
}
