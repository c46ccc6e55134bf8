interface Waiting<Key, Value> {
  key: Key;
  resolve(value: Value): void;
  reject(error: unknown): void;
}

/**
 * Lets the calls of one event-loop turn share one statement. A call never joins a statement that
 * has been sent and no result is kept, so each caller sees all that was committed before it called.
 */
export class Batcher<Key, Value> {
  private waiting: Waiting<Key, Value>[] = [];

  /**
   * @param send resolves to one value for each key, in the order of the keys.
   * @param size a batch this full leaves at once, without waiting for the turn to end.
   */
  constructor(
    private readonly send: (keys: Key[]) => Promise<Value[]>,
    private readonly size = Infinity,
  ) {}

  call(key: Key): Promise<Value> {
    if (this.waiting.length === 0) setImmediate(() => void this.flush());
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ key, resolve, reject }) >= this.size) void this.flush();
    });
  }

  private async flush(): Promise<void> {
    const batch = this.waiting;
    if (batch.length === 0) return;
    this.waiting = [];
    try {
      const values = await this.send(batch.map(({ key }) => key));
      batch.forEach((call, index) => call.resolve(values[index] as Value));
    } catch (error) {
      for (const call of batch) call.reject(error);
    }
  }
}
