import { auth } from './auth';
import { UI_ROOT } from './settings';
import { withStorage } from './storage';

const KEY = `monban.signedIn ${UI_ROOT}`;
let isLeaving = false;
let departure: 'left' | 'ended' | undefined;

// The client gives `logout` for a device that was signed out from elsewhere too, and after a reload
// it cannot tell an ended session from none. So the tab keeps its own record.
auth.subscribe(({ status, user }) => {
  if (user) withStorage(() => sessionStorage.setItem(KEY, 'yes'));
  if (user) departure = 'ended';
  if (status !== 'signed-out') return;
  if (withStorage(() => sessionStorage.getItem(KEY))) departure = 'ended';
  if (isLeaving) departure = 'left';
  withStorage(() => sessionStorage.removeItem(KEY));
});

/** Ask while nobody is signed in: whether the user left from this tab, or their session ended. */
export const lastDeparture = () => departure;

export async function signOut({ everywhere = false } = {}): Promise<void> {
  isLeaving = true;
  await (everywhere ? auth.logoutAll() : auth.logout()).finally(() => (isLeaving = false));
}
