import { Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../context/index.js';
import { Answers, IdParam, MonbanController } from '../../http/index.js';
import { Revoked } from '../../sessions/index.js';
import { UserAdminService } from './user-admin.service.js';

@ApiTags('Administration')
@Roles('ROLE_TENANT_ADMIN')
@MonbanController('admin/users')
export class UserAdminController {
  constructor(private readonly users: UserAdminService) {}

  @Post(':id/logout-all')
  @Answers(200, "End a user's sessions; as a tenant admin, those in your tenant", Revoked)
  logoutAll(@IdParam() userId: string): Promise<Revoked> {
    return this.users.logoutAll(userId);
  }
}
