import { Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Context,
  EvenIfSuspended,
  ExecutionContext,
  License,
  ReadsProfile,
} from '../context/index.js';
import { Answers, MonbanController } from '../http/index.js';
import { MembershipsService, TenantWithRole } from './memberships.service.js';

@ApiTags('Account')
@ReadsProfile()
@MonbanController('users/me')
export class MyTenantsController {
  constructor(private readonly memberships: MembershipsService) {}

  @Get('tenants')
  @EvenIfSuspended()
  @Answers(200, 'List your tenants, with your role in each', [TenantWithRole])
  tenants(@Context() context: ExecutionContext): Promise<TenantWithRole[]> {
    return this.memberships.tenantsOf(context.principal.user.userId);
  }

  @Get('licenses')
  @Answers(200, "List your and your current tenant's licences, highest tier first", [License])
  licenses(@Context() context: ExecutionContext): License[] {
    return context.effectiveLicenses;
  }
}
