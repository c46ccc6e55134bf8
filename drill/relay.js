import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** PostgreSQL's ReadyForQuery message outside a transaction: all that went before is committed. */
const COMMITTED = Buffer.from('Z\0\0\0\x05I', 'latin1');

/** The network between the instances and the database. */
export class Relay {
  /** While stalled: what was sent, closes included. It arrives late, as over a real network. */
  held;
  trap;
  sockets = new Set();

  async start(databaseUrl) {
    const target = new URL(databaseUrl);
    this.server = createServer({ noDelay: true }, (client) =>
      this.join(client, connect({ host: '127.0.0.1', port: target.port, noDelay: true })),
    );
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = Object.assign(new URL(databaseUrl), { port: this.server.address().port }).href;
    return this;
  }

  stall() {
    this.held ??= [];
  }

  /** Stalls between the commit of the write that contains `text`, and the news of that commit. */
  stallOnCommitOf(text) {
    this.trap = { text };
  }

  resume() {
    const held = this.held ?? [];
    this.held = this.trap = undefined;
    for (const deliver of held) deliver();
  }

  stop() {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  join(client, database) {
    client.on('data', (bytes) => {
      if (this.trap && bytes.includes(this.trap.text)) this.trap.database = database;
    });
    database.on('data', (bytes) => {
      if (this.trap?.database === database && bytes.includes(COMMITTED)) this.stall();
    });
    this.forward(client, database);
    this.forward(database, client);
  }

  forward(from, to) {
    const pass = (deliver) => (this.held ? this.held.push(deliver) : deliver());
    this.sockets.add(from);
    from
      .on('data', (bytes) => pass(() => to.write(bytes)))
      .on('error', () => {})
      .on('close', () => {
        this.sockets.delete(from);
        pass(() => to.end());
      });
  }
}
