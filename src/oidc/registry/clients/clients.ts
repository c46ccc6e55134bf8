import { Injectable } from '@nestjs/common';
import {
  allOf,
  Database,
  empty,
  epochSeconds,
  type Page,
  pageOf,
  type Queryable,
  type Sql,
  sql,
  startsWithAny,
  type Transaction,
} from '../../../database/index.js';
import { MonbanError, type SearchQuery } from '../../../http/index.js';
import { isClientId } from './client-fields.js';
import { ClientSecrets } from './client-secrets.js';
import type { ClientRecord } from './client.dto.js';
import type { ClientSettings, RegisteredClient } from './registered-client.js';

interface Row {
  client_id: string;
  metadata: ClientSettings;
  sealed: string | null;
  issuedAt: number;
}

const from = sql`monban.oidc_clients`;
const columns = sql`client_id, metadata, sealed_secret AS sealed,
  floor(${epochSeconds('created_at')}) AS "issuedAt"`;

/** What an admin sees, which is never the secret. */
const recordOf = ({ client_id, metadata, sealed, issuedAt }: Row) =>
  ({
    client_id,
    client_id_issued_at: issuedAt,
    ...(sealed && { client_secret_expires_at: 0 }),
    ...metadata,
  }) as ClientRecord;

@Injectable()
export class Clients {
  constructor(
    private readonly db: Database,
    private readonly secrets: ClientSecrets,
  ) {}

  /** Any text may be passed. A client whose secret cannot be opened is not served. */
  async find(clientId: string): Promise<RegisteredClient | undefined> {
    const row = await this.select(this.db, clientId);
    const client = row && this.open(row);
    return row?.sealed && !client?.client_secret ? undefined : client;
  }

  async get(clientId: string): Promise<ClientRecord> {
    const row = await this.select(this.db, clientId);
    if (!row) throw new MonbanError('not_found');
    return recordOf(row);
  }

  async list({ q, ...request }: SearchQuery): Promise<Page<ClientRecord>> {
    const searched = ["lower(metadata->>'client_name')", 'lower(client_id)'];
    const where = allOf(
      q && startsWithAny(searched.map((expression) => ({ expression, text: q }))),
    );
    const newestBy: [string, string] = ['created_at', 'list_id'];
    const page = await pageOf<Row>(this.db, { columns, from, where, newestBy }, request);
    return { ...page, items: page.items.map(recordOf) };
  }

  /** Edits take turns, since each is checked as a whole with what it leaves unchanged. */
  async lock(tx: Transaction, clientId: string): Promise<RegisteredClient> {
    const row = await this.select(tx, clientId, sql`FOR NO KEY UPDATE`);
    if (!row) throw new MonbanError('not_found');
    return this.open(row);
  }

  async create(tx: Transaction, client: RegisteredClient): Promise<ClientRecord> {
    const row = await tx.first<Row>(sql`
      INSERT INTO ${from} (client_id, metadata, sealed_secret)
      VALUES (${client.client_id}, ${this.stored(client)})
      ON CONFLICT (client_id) DO NOTHING RETURNING ${columns}`);
    if (!row) throw new MonbanError('client_id_taken');
    return recordOf(row);
  }

  async replace(tx: Transaction, client: RegisteredClient): Promise<ClientRecord> {
    const row = await tx.one<Row>(sql`
      UPDATE ${from} SET (metadata, sealed_secret) = (${this.stored(client)})
      WHERE client_id = ${client.client_id} RETURNING ${columns}`);
    return recordOf(row);
  }

  async delete(tx: Transaction, clientId: string): Promise<void> {
    await tx.run(sql`DELETE FROM ${from} WHERE client_id = ${clientId}`);
  }

  private async select(db: Queryable, clientId: string, lock = empty): Promise<Row | undefined> {
    if (!isClientId(clientId)) return undefined;
    return db.first(sql`SELECT ${columns} FROM ${from} WHERE client_id = ${clientId} ${lock}`);
  }

  private open({ client_id, metadata, sealed }: Row): RegisteredClient {
    const client_secret = sealed && this.secrets.unseal(client_id, sealed);
    return { ...metadata, client_id, ...(client_secret && { client_secret }) };
  }

  private stored({ client_id, client_secret, ...metadata }: RegisteredClient): Sql {
    return sql`${metadata}, ${client_secret ? this.secrets.seal(client_id, client_secret) : null}`;
  }
}
