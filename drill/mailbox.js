import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** An SMTP server that keeps the codes that it is sent. */
export class Mailbox {
  port = 0;
  codes = new Map();

  /** Comes back on the same port after `stop`. */
  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onData: async (stream, { envelope }, done) => {
        const [{ address }] = envelope.rcptTo;
        const { text } = await simpleParser(stream);
        const purpose = /purpose=(\w+)/.exec(text)?.[1];
        this.codes.set(`${purpose} ${address}`, /^\d{6}$/m.exec(text)?.[0]);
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

  codeFor({ email, awaitedCode }) {
    return this.codes.get(`${awaitedCode} ${email}`);
  }
}
