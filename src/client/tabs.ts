/** What the client uses of a browser's globals. Elsewhere they are missing. */
export const browser = globalThis as {
  document?: { baseURI: string };
  location?: { href: string; hostname: string };
  PublicKeyCredential?: unknown;
  navigator?: {
    locks?: { request(name: string, hold: () => Promise<unknown>): Promise<unknown> };
    credentials?: Record<'create' | 'get', (options: object) => Promise<unknown>>;
  };
};

/** A lock is kept this much longer, so that the news of its work reaches the next holder first. */
const LINGER_MS = 100;

/** The tabs that show one origin and use one Monban. They share a cookie, so they take turns with it. */
export class Tabs<News> {
  private readonly channel?: InstanceType<typeof BroadcastChannel>;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly name: string,
    hear: (news: News) => void,
  ) {
    if (!browser.location) return;
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = (event) => hear((event as { data: News }).data);
  }

  tell(news: News): void {
    this.channel?.postMessage(news);
  }

  /**
   * Plain http has no Web Locks. Turns are then taken within this tab only, and the server's grace
   * period reconciles the rest.
   */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const run = () => work().then(resolve, reject);
      const locks = browser.navigator?.locks;
      if (!locks) this.turn = this.turn.then(run);
      else {
        const linger = () => new Promise((done) => setTimeout(done, LINGER_MS));
        // A sandboxed frame is refused the lock.
        locks.request(this.name, () => run().then(linger)).catch(run);
      }
    });
  }

  close(): void {
    this.channel?.close();
  }
}
