import { auth } from '../lib/auth';

/** Starts a new account in this device's time zone. If that fails, it stays in UTC. */
export async function adoptDeviceZone(): Promise<void> {
  if (auth.getState().user?.timezone !== 'UTC') return;
  const { timeZone: timezone } = Intl.DateTimeFormat().resolvedOptions();
  await auth
    .request('PATCH', '/users/me', { timezone })
    .then(auth.reload)
    .catch(() => undefined);
}
