import { toast } from '../components';
import { useErrorText } from '../i18n';
import type { Role, Tenant } from '../lib/auth';
import { useGet } from '../lib/queries';
import { isChallenge } from '../mfa/challenge';

export const useTenants = () => useGet<(Tenant & { role: Role })[]>('/users/me/tenants');

/** For an action that has no form to show its error in. */
export function useAttempt() {
  const words = useErrorText();
  return (action: Promise<unknown>) =>
    void action.catch(
      (error: unknown) => isChallenge(error) || toast(words.sentence(error), 'danger'),
    );
}
