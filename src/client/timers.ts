/** A timer fires at once if it is set for longer than this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Runs `work` at a time on this device's clock. Call the result to cancel. */
export function at(time: number, work: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>;
  const arm = () => {
    const left = time - Date.now();
    timer =
      left > LONGEST_DELAY ? setTimeout(arm, LONGEST_DELAY) : setTimeout(work, Math.max(0, left));
  };
  arm();
  return () => clearTimeout(timer);
}
