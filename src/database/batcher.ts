interface Waiting<Key, Value> {
  key: Key;
  resolve(value: Value): void;
  reject(error: unknown): void;
}

/** An idle database is put to work on this many at once, while the server reads the rest. */
const EARLY_START = 16;
/** How long a batch waits for the one before it, so that a slow statement holds up nobody else. */
const PATIENCE_MS = 10;

/**
 * Lets calls share one statement: those of one event-loop turn, or those that arrive while the
 * previous statement runs. A call never joins a statement that has been sent and no result is kept,
 * so each caller sees all that was committed before it called.
 */
export class Batcher<Key, Value> {
  private waiting: Waiting<Key, Value>[] = [];
  private running = 0;
  private patience?: NodeJS.Timeout;

  /** @param send resolves to one value for each key, in the order of the keys. */
  constructor(private readonly send: (keys: Key[]) => Promise<Value[]>) {}

  call(key: Key): Promise<Value> {
    return new Promise((resolve, reject) => {
      const count = this.waiting.push({ key, resolve, reject });
      if (this.running > 0) this.bePatient();
      else if (count >= EARLY_START) this.flush();
      else if (count === 1) setImmediate(() => this.running === 0 && this.flush());
    });
  }

  private bePatient(): void {
    this.patience ??= setTimeout(() => this.flush(), PATIENCE_MS);
  }

  private flush(most = Infinity): void {
    const batch = this.waiting.splice(0, most);
    if (batch.length === 0) return;
    if (this.waiting.length > 0) this.bePatient();
    else {
      clearTimeout(this.patience);
      this.patience = undefined;
    }

    this.running++;
    this.send(batch.map(({ key }) => key)).then(
      (values) => this.finish(batch, (call, index) => call.resolve(values[index] as Value)),
      (error: unknown) => this.finish(batch, (call) => call.reject(error)),
    );
  }

  /**
   * The next batch leaves before this one is answered, so the database and the server work at once.
   * It takes half of the two together: a large and a small one would leave each idle in turn.
   */
  private finish(
    batch: Waiting<Key, Value>[],
    answer: (call: Waiting<Key, Value>, index: number) => void,
  ): void {
    this.running--;
    this.flush(Math.max(EARLY_START, Math.ceil((batch.length + this.waiting.length) / 2)));
    process.nextTick(() => batch.forEach(answer));
  }
}
