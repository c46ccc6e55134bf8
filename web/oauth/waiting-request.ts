import { UI_ROOT } from '../lib/settings';
import { withStorage } from '../lib/storage';

// A link in a mail does not say which app's request it was sent for, so the browser keeps a note.
const KEY = `monban.request ${UI_ROOT}`;
/** A link opened later than this was hardly sent for the request. */
const NOTE_LIFE_MS = 3_600_000;

/** Plain http has no Web Locks. */
const locks = navigator.locks as LockManager | undefined;

/** Notes that a request waits for a sign-in. Call the result once this tab no longer shows it. */
export function markWaiting(uid: string): () => void {
  const note = JSON.stringify({ uid, until: Date.now() + NOTE_LIFE_MS });
  withStorage(() => localStorage.setItem(KEY, note));
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  locks?.request(`${KEY} ${uid}`, { mode: 'shared' }, () => released).catch(() => undefined);
  return release;
}

export const forgetRequest = () => void withStorage(() => localStorage.removeItem(KEY));

async function isOpenInATab(uid: string): Promise<boolean> {
  const state = await locks?.query().catch(() => undefined);
  return state?.held?.some(({ name }) => name === `${KEY} ${uid}`) ?? true;
}

function readNote() {
  const { uid, until } = JSON.parse(localStorage.getItem(KEY) ?? '') as {
    uid: string;
    until: number;
  };
  return until > Date.now() ? { uid, isOpen: isOpenInATab(uid) } : null;
}

/** Read as the page loads, because the request's own tab moves on the moment that anyone signs in. */
export const waitingRequest = withStorage(readNote);

/** The request's page under `/ui`, if that is where a return address leads. */
export function requestPathIn(returnTo: string): string | undefined {
  const path = returnTo.replace(location.origin, '');
  return path.startsWith(UI_ROOT)
    ? /^\/authorize\/[\w-]+$/.exec(path.slice(UI_ROOT.length))?.[0]
    : undefined;
}
