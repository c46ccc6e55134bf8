import { setTimeout as sleep } from 'node:timers/promises';

/** A response in a word or two: `200`, or `401 session_revoked`. */
export const outcomeOf = ({ status, body }) =>
  status < 400 ? `${status}` : `${status} ${body.code}`;

export const outcome = async (response) => outcomeOf(await response);

/** Counts outcomes: `{ '201': 1, '409 email_taken': 9 }`. */
export function tally(responses) {
  const counts = {};
  for (const key of responses.map(outcomeOf)) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

export const inParallel = (count, call) =>
  Promise.all(Array.from({ length: count }, (_, index) => call(index)));

/** The body of a response that a test needs to have succeeded. */
export async function succeeded(pending) {
  const { status, body, text } = await pending;
  if (status >= 300) throw new Error(`Expected success but got ${status}: ${text}`);
  return body;
}

/** Resolves to the first truthy result of `read`. */
export async function until(read) {
  const deadline = performance.now() + 20_000;
  for (;;) {
    const result = await read();
    if (result) return result;
    if (performance.now() > deadline) throw new Error(`Never came true: ${read}`);
    await sleep(10);
  }
}
