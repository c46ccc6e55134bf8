import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { secondsFromNow, sql, type Transaction } from '../database/index.js';
import { Secrets } from '../keys/index.js';
import { MailDispatcher } from './mail-dispatcher.js';
import type { Draft } from './mail-templates.js';
import type { MailKind, MailValues } from './messages.js';

export interface Mail<Kind extends MailKind> {
  kind: Kind;
  to: string;
  locale: string;
  values: Omit<MailValues[Kind], 'validFor'>;
  /** Seconds for which its code or link lasts. After that it is not worth sending. */
  expiresIn: number;
  userId?: string | null;
  /** A mail on the same topic that has not left yet is dropped, as its code has been cancelled. */
  topic?: string;
  /** Costs the same and is never sent, for when timing must not tell whether there was a mail. */
  isDecoy?: boolean;
}

/** The pages that links lead to. */
export type LinkPage = 'sign-in' | 'confirm' | 'confirm-email' | 'reset-password' | 'invitation';

/** Puts mail in the outbox, so that it leaves only if its transaction commits, and survives outages. */
@Injectable()
export class Mailer {
  constructor(
    private readonly config: MonbanConfig,
    private readonly secrets: Secrets,
    private readonly dispatcher: MailDispatcher,
  ) {}

  /** From the settings, never from a request's `Host` header. */
  link(page: LinkPage, query: Record<string, string> = {}): string {
    const base = this.config.mail.linkBase?.replace(/\/$/, '') ?? `${this.config.issuer}/ui`;
    const search = new URLSearchParams(query).toString();
    return `${base}/${page}${search && `?${search}`}`;
  }

  async queue<Kind extends MailKind>(tx: Transaction, mail: Mail<Kind>): Promise<void> {
    const { kind, to, locale, values, expiresIn, userId, topic, isDecoy } = mail;
    const id = randomUUID();
    const draft: Draft = { kind, to, locale, values, expiresIn };
    if (topic) await this.cancel(tx, topic);
    await tx.run(sql`
      INSERT INTO monban.mail_outbox (id, user_id, topic, sealed, expires_at)
      VALUES (${id}, ${userId}, ${topic && this.secrets.mac('mail', topic)},
        ${this.secrets.seal('mail', id, JSON.stringify(draft))},
        ${secondsFromNow(isDecoy ? 0 : expiresIn)})`);
    tx.afterCommit(() => this.dispatcher.wake());
  }

  async cancel(tx: Transaction, topic: string): Promise<void> {
    await tx.run(
      sql`DELETE FROM monban.mail_outbox WHERE topic = ANY(${this.secrets.macs('mail', topic)})`,
    );
  }
}
