import { useEffect } from 'react';
import { codeOf } from '../i18n';
import { auth } from '../lib/auth';

async function readAgain(): Promise<void> {
  try {
    await auth.reload();
  } catch (error) {
    // A refresh moves the session out of a suspended tenant, or else says that it is in one.
    const isNews = auth.getState().currentTenant?.status === 'active';
    if (codeOf(error) === 'tenant_suspended' && isNews) await auth.refresh();
  }
}

/** Each new page, and each return to the tab, shows today's roles, or that the session has ended. */
export function useFreshIdentity(path: string): void {
  useEffect(() => {
    const read = () => void (document.hidden || readAgain().catch(() => undefined));
    read();
    document.addEventListener('visibilitychange', read);
    return () => document.removeEventListener('visibilitychange', read);
  }, [path]);
}
