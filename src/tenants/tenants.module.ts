import { Module } from '@nestjs/common';
import { MembershipsService } from './memberships.service.js';
import { MyTenantsController } from './my-tenants.controller.js';
import { Plans } from './plans.js';
import { TenantsService } from './tenants.service.js';

@Module({
  controllers: [MyTenantsController],
  providers: [Plans, TenantsService, MembershipsService],
  exports: [Plans, TenantsService, MembershipsService],
})
export class TenantsModule {}
