import { Injectable } from '@nestjs/common';
import type { AuthenticatorTransportFuture, WebAuthnCredential } from '@simplewebauthn/server';
import { Database, type Queryable, sql, type Transaction } from '../../database/index.js';

export interface StoredPasskey extends WebAuthnCredential {
  userId: string;
}

@Injectable()
export class Passkeys {
  constructor(private readonly db: Database) {}

  /** As a browser is told of them. */
  descriptorsOf(
    userId: string,
    db: Queryable = this.db,
  ): Promise<{ id: string; transports: AuthenticatorTransportFuture[] }[]> {
    return db.rows(sql`
      SELECT credential_id AS id, transports FROM monban.passkeys
      WHERE user_id = ${userId} ORDER BY created_at`);
  }

  find(credentialId: string): Promise<StoredPasskey | undefined> {
    return this.db.first(sql`
      SELECT credential_id AS id, user_id AS "userId", public_key AS "publicKey", counter::float8
      FROM monban.passkeys WHERE credential_id = ${credentialId}`);
  }

  /** Resolves to `false` if the credential is registered already, to anyone. */
  async add(tx: Transaction, id: string, name: string, passkey: StoredPasskey): Promise<boolean> {
    const added = await tx.run(sql`
      INSERT INTO monban.passkeys (id, user_id, credential_id, public_key, counter, transports, name)
      VALUES (${id}, ${passkey.userId}, ${passkey.id}, ${Buffer.from(passkey.publicKey)},
        ${passkey.counter}, ${passkey.transports ?? []}, ${name})
      ON CONFLICT (credential_id) DO NOTHING`);
    return added > 0;
  }

  /** Resolves to `false` if it has been removed, or its counter has been overtaken, since it was read. */
  async markUsed(
    tx: Transaction,
    { id, userId }: StoredPasskey,
    counter: number,
  ): Promise<boolean> {
    const changed = await tx.run(sql`
      UPDATE monban.passkeys SET counter = ${counter}, last_used_at = now()
      WHERE credential_id = ${id} AND user_id = ${userId} AND (counter < ${counter} OR counter = 0)`);
    return changed > 0;
  }

  /** One, or else all of the user's. Resolves to whether there was any. */
  async remove(tx: Transaction, userId: string, id?: string): Promise<boolean> {
    const removal = sql`DELETE FROM monban.passkeys WHERE user_id = ${userId} AND id = coalesce(${id}, id)`;
    return (await tx.run(removal)) > 0;
  }
}
