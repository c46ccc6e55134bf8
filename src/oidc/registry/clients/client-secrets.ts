import { randomBytes } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Database, sql } from '../../../database/index.js';
import { Secrets } from '../../../keys/index.js';
import { Log } from '../../../log/index.js';

/** 64 characters, which is long enough to key HS512, and none that HTTP Basic has to escape. */
export const newClientSecret = (): string => randomBytes(32).toString('hex');

/** Keeps clients' secrets encrypted under the current `auth.secret`. */
@Injectable()
export class ClientSecrets implements OnModuleInit {
  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
    private readonly log: Log,
  ) {}

  seal(clientId: string, secret: string): string {
    return this.secrets.seal('client-secret', clientId, secret);
  }

  /** `undefined` if no configured secret opens it. */
  unseal(clientId: string, sealed: string): string | undefined {
    return this.secrets.unseal('client-secret', clientId, sealed);
  }

  async onModuleInit(): Promise<void> {
    const stored = await this.db.rows<{ clientId: string; sealed: string }>(sql`
      SELECT client_id AS "clientId", sealed_secret AS sealed
      FROM monban.oidc_clients WHERE sealed_secret IS NOT NULL`);
    for (const { clientId, sealed } of stored) {
      if (!this.secrets.isSealedUnderCurrentSecret('client-secret', sealed))
        await this.reseal(clientId, sealed);
    }
  }

  private async reseal(clientId: string, sealed: string): Promise<void> {
    const secret = this.unseal(clientId, sealed);
    if (!secret) {
      this.log.warn("auth.secret does not open a client's secret; give it a new one", { clientId });
      return;
    }
    // An admin may be replacing the secret on another instance.
    await this.db.run(sql`
      UPDATE monban.oidc_clients SET sealed_secret = ${this.seal(clientId, secret)}
      WHERE client_id = ${clientId} AND sealed_secret = ${sealed}`);
  }
}
