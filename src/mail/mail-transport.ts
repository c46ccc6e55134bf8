import { randomUUID } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Log } from '../log/index.js';
import type { RenderedMail } from './mail-templates.js';

/** Short, so that one attempt ends well within a mail's lease in the outbox. */
const TIMEOUTS = { connectionTimeout: 5000, greetingTimeout: 10_000, socketTimeout: 15_000 };

/** On first use, which keeps the library out of the server's start. */
async function openTransport(url: string | undefined) {
  const { createTransport } = await import('nodemailer');
  return url
    ? createTransport({ url, ...TIMEOUTS })
    : createTransport({ streamTransport: true, buffer: true, newline: 'windows' });
}

/** The last step: SMTP, or in development the log and a file. */
@Injectable()
export class MailTransport {
  private transporter?: ReturnType<typeof openTransport>;

  constructor(
    private readonly config: MonbanConfig,
    private readonly log: Log,
  ) {}

  /** @param id the same at every attempt, so that a mailbox can drop a second copy. */
  async send(id: string, mail: RenderedMail): Promise<void> {
    const { smtp, brand, publicUrl } = this.config;
    const { hostname } = new URL(publicUrl);
    const transporter = await (this.transporter ??= openTransport(smtp.url));
    const sent = await transporter.sendMail({
      ...mail,
      // As an object, the address is never parsed as a list.
      to: { name: '', address: mail.to },
      from: smtp.from ?? { name: brand.name, address: `no-reply@${hostname}` },
      messageId: `<${id}@${hostname}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    if (!smtp.url) await this.keep(mail, (sent as unknown as { message: Buffer }).message);
  }

  private async keep({ to, subject, text }: RenderedMail, message: Buffer): Promise<void> {
    const folder = join(this.config.dataDir, 'mail');
    const file = join(
      folder,
      `${new Date().toISOString().replaceAll(':', '')}-${randomUUID().slice(0, 8)}.eml`,
    );
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(file, message, { mode: 0o600 });
    this.log.info('Development mail', { to, subject, text, file });
  }
}
