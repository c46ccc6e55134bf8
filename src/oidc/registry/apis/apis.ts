import { Injectable } from '@nestjs/common';
import {
  allOf,
  Database,
  isoTime,
  type Page,
  pageOf,
  sql,
  startsWithAny,
  type Transaction,
} from '../../../database/index.js';
import { MonbanError, type SearchQuery } from '../../../http/index.js';
import { isAudience } from '../fields.js';
import type { Api, ApiCreation, ApiEdit } from './api.dto.js';

const from = sql`monban.oidc_apis`;
const columns = sql`id, identifier, name, scopes, signing_alg AS "signingAlg",
  ${isoTime('created_at')} AS "createdAt"`;

function found(api: Api | undefined): Api {
  if (!api) throw new MonbanError('not_found');
  return api;
}

@Injectable()
export class Apis {
  constructor(private readonly db: Database) {}

  /** Any text may be passed. */
  async find(identifier: string): Promise<Api | undefined> {
    if (!isAudience(identifier)) return undefined;
    return this.db.first(sql`SELECT ${columns} FROM ${from} WHERE identifier = ${identifier}`, {
      prepareAs: 'oidc-api',
    });
  }

  async get(id: string): Promise<Api> {
    return found(await this.db.first(sql`SELECT ${columns} FROM ${from} WHERE id = ${id}`));
  }

  list({ q, ...page }: SearchQuery): Promise<Page<Api>> {
    const searched = ['lower(name)', 'lower(identifier)'];
    const where = allOf(
      q && startsWithAny(searched.map((expression) => ({ expression, text: q }))),
    );
    return pageOf(this.db, { columns, from, where, newestBy: ['created_at', 'id'] }, page);
  }

  async create(tx: Transaction, api: ApiCreation): Promise<Api> {
    const { identifier, name = identifier, scopes = [], signingAlg = 'RS256' } = api;
    const created = await tx.first<Api>(sql`
      INSERT INTO ${from} (identifier, name, scopes, signing_alg)
      VALUES (${identifier}, ${name}, ${scopes}, ${signingAlg})
      ON CONFLICT (identifier) DO NOTHING RETURNING ${columns}`);
    if (!created) throw new MonbanError('identifier_taken');
    return created;
  }

  async update(tx: Transaction, id: string, { name, scopes, signingAlg }: ApiEdit): Promise<Api> {
    return found(
      await tx.first(sql`
        UPDATE ${from}
        SET name = coalesce(${name}, name), scopes = coalesce(${scopes}, scopes),
          signing_alg = coalesce(${signingAlg}, signing_alg)
        WHERE id = ${id} RETURNING ${columns}`),
    );
  }

  async delete(tx: Transaction, id: string): Promise<Api> {
    return found(await tx.first(sql`DELETE FROM ${from} WHERE id = ${id} RETURNING ${columns}`));
  }
}
