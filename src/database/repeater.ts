/** Runs work in the background at an interval, never twice at once, until it is stopped. */
export class Repeater {
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private isWanted = false;
  isStopped = false;

  constructor(
    private readonly intervalMs: number,
    private readonly work: () => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** The next run starts after `delayMs`, or else right after the one under way. */
  runIn(delayMs: number): void {
    if (this.isStopped) return;
    if (this.running) {
      this.isWanted = true;
      return;
    }
    clearTimeout(this.timer);
    // Node's timers overflow after 24 days.
    this.timer = setTimeout(() => this.run(), Math.min(delayMs, 2 ** 31 - 1)).unref();
  }

  /** Resolves once a run under way has finished. */
  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.running;
  }

  private run(): void {
    this.isWanted = false;
    this.running = this.work()
      .catch(this.onError)
      .finally(() => {
        this.running = undefined;
        this.runIn(this.isWanted ? 0 : this.intervalMs);
      });
  }
}
