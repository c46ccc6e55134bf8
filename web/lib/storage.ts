/** A browser that blocks storage throws when it is touched. Nothing kept there is essential. */
export function withStorage<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}
