import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AdminAudit } from '../../../admin/index.js';
import { Database } from '../../../database/index.js';
import { DECRYPTION_ALGORITHMS, KeyDemand, type KeyAlgorithm } from '../../../keys/index.js';
import { PUBLIC_KEY_SIGNATURES } from '../../capabilities.js';
import { loadClientCheck } from './client-check.js';
import { needsSecret } from './client-rules.js';
import { newClientSecret } from './client-secrets.js';
import type { ClientCreation, ClientEdit, ClientRecord } from './client.dto.js';
import { Clients } from './clients.js';
import { edited, type RegisteredClient } from './registered-client.js';

/** A client keeps its secret, gets one or loses it, as its new settings need. */
function applied(before: Partial<RegisteredClient> & { client_id: string }, edit: ClientEdit) {
  const { client_id, client_secret: kept, ...settings } = before;
  const client: RegisteredClient = { ...edited(settings, edit), client_id };
  if (needsSecret(client)) client.client_secret ??= kept ?? newClientSecret();
  return client;
}

/** Any client may encrypt a request object, whether or not it said so when it was registered. */
function algorithmsFor(client: RegisteredClient): KeyAlgorithm[] {
  const signatures = [client.id_token_signed_response_alg, client.userinfo_signed_response_alg];
  return [
    ...PUBLIC_KEY_SIGNATURES.filter((algorithm) => signatures.includes(algorithm)),
    ...DECRYPTION_ALGORITHMS,
  ];
}

/** What decides where a client's tokens go and what they open. Other values may be personal. */
function detailsOf(client: RegisteredClient) {
  const { client_id, grant_types, redirect_uris, audiences, scope, first_party } = client;
  return { clientId: client_id, grant_types, redirect_uris, audiences, scope, first_party };
}

@Injectable()
export class ClientAdminService {
  constructor(
    private readonly db: Database,
    private readonly clients: Clients,
    private readonly keys: KeyDemand,
    private readonly audit: AdminAudit,
  ) {}

  async create(creation: ClientCreation): Promise<ClientRecord> {
    const { client_id = randomBytes(16).toString('hex') } = creation;
    const client = applied({ client_id }, creation);
    const check = await loadClientCheck();
    await check(client);
    return this.db.transaction(async (tx) => {
      const record = await this.clients.create(tx, client);
      await this.keys.add(tx, algorithmsFor(client));
      await this.audit.record(tx, 'client_created', { details: detailsOf(client) });
      return { ...record, client_secret: client.client_secret };
    });
  }

  async update(clientId: string, edit: ClientEdit): Promise<ClientRecord> {
    const check = await loadClientCheck();
    return this.db.transaction(async (tx) => {
      const before = await this.clients.lock(tx, clientId);
      const client = applied(before, edit);
      await check(client);
      const record = await this.clients.replace(tx, client);
      await this.keys.add(tx, algorithmsFor(client));
      const details = { ...detailsOf(client), fields: Object.keys(edit) };
      await this.audit.record(tx, 'client_updated', { details });

      const { client_secret } = client;
      if (client_secret === before.client_secret) return record;
      await this.audit.record(tx, 'client_secret_changed', { details: { clientId } });
      return { ...record, client_secret };
    });
  }

  renewSecret(clientId: string): Promise<ClientRecord> {
    return this.update(clientId, { client_secret: newClientSecret() });
  }

  delete(clientId: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      await this.clients.lock(tx, clientId);
      await this.clients.delete(tx, clientId);
      await this.audit.record(tx, 'client_deleted', { details: { clientId } });
    });
  }
}
