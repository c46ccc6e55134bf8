import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/index.js';
import { BulkTenants, TenantsModule } from '../tenants/index.js';
import { BulkUsers } from '../users/index.js';
import { UserExportService } from './exporting/user-export.service.js';
import { BatchImporter } from './importing/batch-importer.js';
import { UserImportService } from './importing/user-import.service.js';

/** For the commands alone. It has no routes. */
@Module({
  imports: [AuditModule, TenantsModule],
  providers: [BulkUsers, BulkTenants, BatchImporter, UserImportService, UserExportService],
})
export class TransferModule {}
