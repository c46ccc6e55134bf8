import { Module } from '@nestjs/common';
import { AdminAudit } from '../../admin/index.js';
import { AuditModule } from '../../audit/index.js';
import { ContextModule } from '../../context/index.js';
import { KeysModule } from '../../keys/index.js';
import { ApiAdminController } from './apis/api-admin.controller.js';
import { ApiAdminService } from './apis/api-admin.service.js';
import { Apis } from './apis/apis.js';
import { ClientAdminController } from './clients/client-admin.controller.js';
import { ClientAdminService } from './clients/client-admin.service.js';
import { ClientSecrets } from './clients/client-secrets.js';
import { Clients } from './clients/clients.js';

/** The apps that may sign users in, and the APIs that they may get tokens for. */
@Module({
  imports: [AuditModule, ContextModule, KeysModule],
  controllers: [ClientAdminController, ApiAdminController],
  providers: [Clients, ClientSecrets, ClientAdminService, Apis, ApiAdminService, AdminAudit],
  exports: [Clients, Apis],
})
export class RegistryModule {}
