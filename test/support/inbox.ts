import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { until } from './outcomes.js';

/** A real SMTP server on loopback, and the mail that it has received. */
export class Inbox {
  /** Parsed mails, with the envelope's `recipients` and the `code`, `link` and `token` in the text. */
  mails = [];
  /** Maps an address to the SMTP status with which it is refused. */
  refusals = new Map();
  port = 0;
  server;
  taken = new Set();

  get url() {
    return `smtp://127.0.0.1:${this.port}`;
  }

  /** Comes back on the same port after `stop`. */
  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onRcptTo: ({ address }, _session, done) => {
        const responseCode = this.refusals.get(address);
        done(responseCode && Object.assign(new Error(`No ${address} here`), { responseCode }));
      },
      onData: async (stream, { envelope }, done) => {
        const mail = await simpleParser(stream);
        const link = mail.text.match(/https?:\/\/\S+token=\S+/)?.[0];
        this.mails.push({
          ...mail,
          recipients: envelope.rcptTo.map(({ address }) => address),
          code: mail.text.match(/^\d{6,}$/m)?.[0],
          link,
          token: link && new URL(link).searchParams.get('token'),
        });
        done();
      },
    }).on('error', () => {});
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = this.server.server.address().port;
    return this;
  }

  stop() {
    return new Promise((resolve) => this.server.close(resolve));
  }

  to(address) {
    return this.mails.filter(({ recipients }) => recipients.includes(address));
  }

  /** Waits for a mail to the address that no earlier call has returned. */
  next(address) {
    return until(() => {
      const mail = this.to(address).find((each) => !this.taken.has(each));
      this.taken.add(mail);
      return mail;
    });
  }
}
