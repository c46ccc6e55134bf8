import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Database, sql } from '../../database/index.js';
import { Secrets } from '../../keys/index.js';
import { Log } from '../../log/index.js';

const BATCH = 1000;

/** Moves the apps' secrets to the current `auth.secret` at every start, so the old one can be dropped. */
@Injectable()
export class TotpResealing implements OnModuleInit {
  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
    private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    const [, ...previous] = this.secrets.keys('totp');
    for (const { id } of previous) while (await this.resealSome(id));

    const ids = this.secrets.keys('totp').map(({ id }) => id);
    const { users } = await this.db.one<{ users: number }>(sql`
      SELECT count(*)::integer AS users FROM monban.totp_secrets
      WHERE is_confirmed AND split_part(sealed, '.', 1) <> ALL(${ids})`);
    if (users > 0) {
      this.log.warn(
        "auth.secret does not open some users' authenticator apps; list the earlier one in auth.previousSecrets",
        { users },
      );
    }
  }

  /** Resolves to whether there may be more. */
  private async resealSome(secretId: string): Promise<boolean> {
    const rows = await this.db.rows<{ userId: string; sealed: string }>(sql`
      SELECT user_id AS "userId", sealed FROM monban.totp_secrets
      WHERE starts_with(sealed, ${`${secretId}.`}) LIMIT ${BATCH}`);
    const moves = rows.flatMap(({ userId, sealed }) => {
      const secret = this.secrets.unseal('totp', userId, sealed);
      if (!secret || this.secrets.isSealedUnderCurrentSecret('totp', sealed)) return [];
      return [{ id: userId, was: sealed, becomes: this.secrets.seal('totp', userId, secret) }];
    });
    // A user may be replacing their app on another instance.
    await this.db.run(sql`
      UPDATE monban.totp_secrets SET sealed = becomes
      FROM json_to_recordset(${JSON.stringify(moves)}) AS moves(id uuid, was text, becomes text)
      WHERE user_id = id AND sealed = was`);
    return moves.length === BATCH;
  }
}
