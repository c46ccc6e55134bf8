import { Module } from '@nestjs/common';
import { FounderNames } from './founder-names.js';
import { LicensesService } from './licenses.service.js';
import { MembersService } from './members.service.js';
import { MembershipsService } from './memberships.service.js';
import { MyTenantsController } from './my-tenants.controller.js';
import { Plans } from './plans.js';
import { TenantDirectory } from './tenant-directory.js';
import { TenantsService } from './tenants.service.js';

const services = [
  Plans,
  TenantsService,
  TenantDirectory,
  FounderNames,
  MembershipsService,
  MembersService,
  LicensesService,
];

@Module({
  controllers: [MyTenantsController],
  providers: services,
  exports: services,
})
export class TenantsModule {}
