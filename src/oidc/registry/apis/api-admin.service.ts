import { Injectable } from '@nestjs/common';
import { AdminAudit } from '../../../admin/index.js';
import { MonbanConfig } from '../../../config/index.js';
import { Database } from '../../../database/index.js';
import { MonbanError } from '../../../http/index.js';
import { KeyDemand } from '../../../keys/index.js';
import type { Api, ApiCreation, ApiEdit } from './api.dto.js';
import { Apis } from './apis.js';

const detailsOf = ({ id, identifier, scopes, signingAlg }: Api) => ({
  details: { apiId: id, identifier, scopes, signingAlg },
});

@Injectable()
export class ApiAdminService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly apis: Apis,
    private readonly keys: KeyDemand,
    private readonly audit: AdminAudit,
  ) {}

  create(creation: ApiCreation): Promise<Api> {
    if (creation.identifier === `${this.config.issuer}/userinfo`) {
      const message = 'must not be the /userinfo address, which every client may ask for';
      throw MonbanError.invalid({ field: 'identifier', message });
    }
    return this.db.transaction(async (tx) => {
      const api = await this.apis.create(tx, creation);
      await this.keys.add(tx, [api.signingAlg]);
      await this.audit.record(tx, 'api_created', detailsOf(api));
      return api;
    });
  }

  update(id: string, edit: ApiEdit): Promise<Api> {
    return this.db.transaction(async (tx) => {
      const api = await this.apis.update(tx, id, edit);
      await this.keys.add(tx, [api.signingAlg]);
      await this.audit.record(tx, 'api_updated', detailsOf(api));
      return api;
    });
  }

  delete(id: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      await this.audit.record(tx, 'api_deleted', detailsOf(await this.apis.delete(tx, id)));
    });
  }
}
