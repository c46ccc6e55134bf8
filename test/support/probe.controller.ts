import { Controller, Get, Injectable, Post } from '@nestjs/common';
import {
  Context,
  ExecutionContext,
  Public,
  RequireFeature,
  RequireLicense,
  Roles,
} from '../../src/index.js';

/** Routes as a host app would write them. */
@Controller('probe')
export class ProbeController {
  @Get() read(@Context() context) {
    return context;
  }

  @Post() write(@Context() context) {
    return context;
  }

  @Get('scribble') scribble(@Context() { principal }) {
    const { user, tenant, roles, licenses, session } = principal;
    user.displayName = tenant.tenantName = tenant.limits.maxUsers = licenses[0].tier = 'scribbled';
    for (const list of [roles, session.amr, licenses[0].features, licenses]) list.push('scribbled');
  }

  @Get('public') @Public() open(@Context() context) {
    return { isAuthenticated: context.isAuthenticated(), userId: context.getCurrentUserId() };
  }

  @Get('viewer') @Roles('ROLE_VIEWER') viewer() {}
  @Get('user') @Roles('ROLE_USER') user() {}
  @Get('tenant-admin') @Roles('ROLE_TENANT_ADMIN') tenantAdmin() {}
  @Get('system-admin') @Roles('ROLE_SYSTEM_ADMIN') systemAdmin() {}
  @Get('notes') @RequireLicense('notes') notes() {}
  @Get('notes-pro') @RequireLicense('notes', 'professional') notesPro() {}
  @Get('ai') @RequireFeature('advanced_ai') ai() {}
}

@Public()
@Controller('probe/mostly-public')
export class MostlyPublicController {
  @Get() open() {}
  @Get('admin') @Roles('ROLE_SYSTEM_ADMIN') admin() {}
}

@Injectable()
export class ScopedService {
  constructor(readonly context: ExecutionContext) {}
}

@Controller('probe/scoped')
export class ScopedController {
  constructor(private readonly service: ScopedService) {}

  @Get() async read(@Context() handed) {
    await new Promise(setImmediate);
    const { context } = this.service;
    return {
      isSameObject: context === handed,
      userId: context.getCurrentUserId(),
      tenantId: context.getCurrentTenantId(),
      isGuest: context.isGuest(),
      isTenantAdmin: context.hasTenantAdminRole(),
      isSystemAdmin: context.hasSystemAdminRole(),
    };
  }
}

export const PROBES = {
  controllers: [ProbeController, MostlyPublicController, ScopedController],
  providers: [ScopedService],
};
