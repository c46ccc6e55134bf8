import { randomInt } from 'node:crypto';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database, Housekeeping, Repeater, secondsFromNow, sql } from '../database/index.js';
import { Secrets } from '../keys/index.js';
import { Log } from '../log/index.js';
import { type Draft, MailTemplates } from './mail-templates.js';
import { MailTransport } from './mail-transport.js';
import type { OutboxEntity } from './outbox.entity.js';

type Claimed = Pick<OutboxEntity, 'id' | 'sealed' | 'attempts'>;

interface SmtpError {
  code?: string;
  command?: string;
  responseCode?: number;
}

/** How soon a retry, or a mail left by an instance that died, is noticed. */
const POLL_MS = 1000;
/** Long beside the few milliseconds that sending takes, and short for someone who is waiting. */
const LONGEST_WAKE_MS = 300;
/** Within the connections that mail providers allow one client. */
const AT_ONCE = 5;
/** No other instance touches a claimed mail for this long. */
const LEASE_SECONDS = 60;
/** Short, since a code lasts only minutes and someone is waiting for it. */
const LONGEST_RETRY_SECONDS = 15;

/** A 5xx about this recipient or message. One about the sender or the login may be mended in time. */
const isFinal = ({ command, responseCode = 0 }: SmtpError) =>
  responseCode >= 550 && (command === 'RCPT TO' || command === 'DATA');

/** Empties the outbox. A mail is sent at least once, and no connection is held while it is. */
@Injectable()
export class MailDispatcher implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly repeater = new Repeater(
    POLL_MS,
    () => this.sendDue(),
    (err) => this.log.debug('The outbox could not be read', { err }),
  );
  private waking?: NodeJS.Timeout;

  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
    private readonly templates: MailTemplates,
    private readonly transport: MailTransport,
    private readonly log: Log,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('mail_outbox', sql`expires_at <= now()`);
  }

  onApplicationBootstrap(): void {
    this.repeater.runIn(POLL_MS);
  }

  onModuleDestroy(): Promise<void> {
    clearTimeout(this.waking);
    return this.repeater.stop();
  }

  /**
   * A decoy costs nothing to send. Were real mail sent at once, it would slow the caller's next
   * request and so show that the address has an account. Further calls do not put the moment off.
   */
  wake(): void {
    this.waking ??= setTimeout(() => {
      this.waking = undefined;
      this.repeater.runIn(0);
    }, randomInt(LONGEST_WAKE_MS)).unref();
  }

  private async sendDue(): Promise<void> {
    const claimed = await this.db.rows<Claimed>(sql`
      UPDATE monban.mail_outbox SET attempts = attempts + 1, due_at = ${secondsFromNow(LEASE_SECONDS)}
      WHERE id = ANY(ARRAY(
        SELECT id FROM monban.mail_outbox WHERE due_at <= now() AND expires_at > now()
        ORDER BY due_at LIMIT ${AT_ONCE} FOR UPDATE SKIP LOCKED))
      RETURNING id, sealed, attempts`);
    await Promise.allSettled(claimed.map((mail) => this.deliver(mail)));
    if (claimed.length === AT_ONCE) this.repeater.runIn(0);
  }

  private async deliver({ id, sealed, attempts }: Claimed): Promise<void> {
    try {
      const draft = this.secrets.unseal('mail', id, sealed);
      if (!draft) throw Object.assign(new Error(), { code: 'SEALED_UNDER_UNKNOWN_SECRET' });
      await this.transport.send(id, this.templates.render(JSON.parse(draft) as Draft));
    } catch (error) {
      // The server's own words are left out, because they repeat the recipient.
      const { code, command, responseCode } = error as SmtpError;
      const willRetry = !isFinal({ command, responseCode });
      this.log.warn('A mail was not sent', {
        id,
        attempts,
        code,
        command,
        responseCode,
        willRetry,
      });
      if (willRetry) return this.postpone(id, attempts);
    }
    await this.db.run(sql`DELETE FROM monban.mail_outbox WHERE id = ${id}`);
  }

  private async postpone(id: string, attempts: number): Promise<void> {
    const wait = Math.min(2 ** (attempts - 1), LONGEST_RETRY_SECONDS);
    await this.db.run(
      sql`UPDATE monban.mail_outbox SET due_at = ${secondsFromNow(wait)} WHERE id = ${id}`,
    );
  }
}
