import { auth } from '../lib/auth';
import { challengeOver, isChallenge } from '../mfa/challenge';

let adoption: Promise<unknown> = Promise.resolve();

/** Wait for this before moving on, or the next page would show the old zone or cut the call off. */
export const zoneAdopted = () => adoption;

async function adoptZone(): Promise<void> {
  const { timeZone: timezone } = Intl.DateTimeFormat().resolvedOptions();
  await auth.request('PATCH', '/users/me', { timezone });
  await auth.reload();
}

/** If the call signs a new account in, starts it in this device's time zone, or failing that in UTC. */
export async function inDeviceZone<T>(signingIn: Promise<T>): Promise<T> {
  const before = auth.getState().user?.userId;
  adoption = signingIn
    .catch((error: unknown) => (isChallenge(error) ? challengeOver() : undefined))
    .then(() => {
      const { user } = auth.getState();
      if (user?.timezone === 'UTC' && user.userId !== before) return adoptZone();
    })
    .catch(() => undefined);
  const answer = await signingIn;
  await adoption;
  return answer;
}
