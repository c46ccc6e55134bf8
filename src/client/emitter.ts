/** Listeners are not awaited and cannot fail the caller, so one may call the client in turn. */
export class Emitter<T> {
  private readonly listeners = new Set<(value: T) => unknown>();

  /** Call the result to stop listening. */
  readonly on = (listener: (value: T) => unknown): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  emit(value: T): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(value);
      } catch (error) {
        console.error(error);
      }
    }
  }
}
