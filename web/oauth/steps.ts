import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { codeOf } from '../i18n';
import { auth, useAuth } from '../lib/auth';

export interface Client {
  clientId: string;
  name: string;
  uri: string | null;
  policyUri: string | null;
  tosUri: string | null;
}

export interface LoginStep {
  step: 'login';
  client: Client;
  loginHint: string | null;
  /** Someone is signed in, but the app wants a new sign-in. */
  again: boolean;
  /** The app wants a recent sign-in, so another provider has to ask too. */
  fresh: boolean;
}

export interface ConsentStep {
  step: 'consent';
  client: Client;
  user: { email: string | null; username: string | null; displayName: string | null };
  scopes: string[];
  api: { identifier: string; name: string | null } | null;
}

type Step = LoginStep | ConsentStep | { step: 'done'; location: string };

export type Decide = (allow: boolean) => Promise<void>;

/** Asks the server what an app's request needs next, and again whenever any tab signs in or out. */
export function useStep(uid: string) {
  const cache = useQueryClient();
  const path = `/oauth/interaction/${encodeURIComponent(uid)}`;
  const queryKey = [path, useAuth().session?.id];
  const query = useQuery({
    queryKey,
    queryFn: () => auth.request<Step>('POST', `${path}/continue`),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    gcTime: 0,
  });

  const decide: Decide = async (allow) => {
    try {
      cache.setQueryData(queryKey, await auth.request<Step>('POST', `${path}/decision`, { allow }));
    } catch (error) {
      // If the request has expired meanwhile, this is how the page learns it.
      if (codeOf(error) !== 'not_found') throw error;
      await query.refetch();
    }
  };
  return { query, decide };
}
