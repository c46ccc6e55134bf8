import { Socket } from 'node:net';
import pg from 'pg';
import type { Log } from '../log/index.js';

/** Silence is counted in ticks and not by the clock, so a pause of this process is not mistaken for it. */
const TICKS_TO_A_TIMEOUT = 10;
const SHORTEST_TICK_MS = 500;
const TICKS_TO_A_PROBE = 2;
const TICKS_TO_AN_OUTAGE = 6;

/**
 * Notices a database that has gone silent, so that requests need not each wait for their timeout.
 * When work is waiting and no connection hears anything, it asks on new connections, outside the
 * pool. Those are answered at once if the cause is a full pool or a slow statement. A refusal is an
 * answer too: whoever is refused does not wait.
 */
export class OutageWatch {
  /** Set for as long as the database is known to be away. */
  outage?: Error;

  private readonly sockets = new Set<Socket>();
  private readonly probes = new Set<Socket>();
  private timer?: NodeJS.Timeout;
  private silentTicks = 0;

  constructor(
    private readonly url: string,
    private readonly timeoutMs: number,
    private readonly log: Log,
  ) {}

  /** What a pool needs among its options in order to be watched. */
  readonly poolOptions = {
    stream: () => {
      const socket = socketIn(this.sockets);
      // For a caller who was already in the pool's queue when the outage became known.
      if (this.outage) setImmediate(() => socket.destroy());
      return socket;
    },
    onConnect: (client: pg.ClientBase) => void client.on('drain', this.hear),
  };

  start(pool: pg.Pool): void {
    const tickMs = Math.max(SHORTEST_TICK_MS, this.timeoutMs / TICKS_TO_A_TIMEOUT);
    this.timer = setInterval(() => this.tick(pool.totalCount > pool.idleCount), tickMs).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    for (const probe of this.probes) probe.destroy();
  }

  private readonly hear = (): void => {
    this.silentTicks = 0;
    if (!this.outage) return;
    this.outage = undefined;
    this.log.info('The database is no longer silent');
  };

  private tick(isInUse: boolean): void {
    if (!isInUse && this.silentTicks < TICKS_TO_A_PROBE) {
      this.silentTicks = 0;
      return;
    }
    this.silentTicks++;
    if (this.silentTicks % TICKS_TO_A_PROBE === 0) void this.probe();
    if (this.silentTicks !== TICKS_TO_AN_OUTAGE) return;

    this.outage = new Error('The database has stopped answering');
    this.log.error(this.outage.message);
    // This frees whoever is waiting, and leaves no dead connection for after the recovery.
    for (const socket of this.sockets) socket.destroy();
  }

  /** Probes overlap: a slow one has the whole timeout, and a lost one does not delay the next. */
  private async probe(): Promise<void> {
    const socket = socketIn(this.probes);
    let isLate = false;
    const deadline = setTimeout(() => {
      isLate = true;
      socket.destroy();
    }, this.timeoutMs);
    try {
      const options = { connectionString: this.url, application_name: 'monban' };
      const client = new pg.Client({ ...options, stream: () => socket });
      await client.on('error', () => undefined).connect();
      // A pooler accepts connections with no database behind it.
      await client.query('SELECT');
      this.hear();
      await client.end();
    } catch {
      if (!isLate) this.hear();
    } finally {
      clearTimeout(deadline);
      socket.destroy();
    }
  }
}

function socketIn(sockets: Set<Socket>): Socket {
  const socket = new Socket().once('close', () => sockets.delete(socket));
  sockets.add(socket);
  return socket;
}
