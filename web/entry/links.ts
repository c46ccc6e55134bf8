import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { useSubmit, type Values } from '../components';
import { codeOf } from '../i18n';
import { auth } from '../lib/auth';
import { isChallenge } from '../mfa/challenge';
import { useEntryLink } from './returning';

/** Asks about a mailed link without using it up. */
export function useLinkPreview<T>(path: string, token: string) {
  type Preview = { valid: false } | ({ valid: true } & T);
  return useQuery<Preview>({
    queryKey: [path, token],
    queryFn: () =>
      token
        ? auth.request<Preview>('GET', `${path}?${new URLSearchParams({ token })}`)
        : { valid: false },
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    gcTime: 0,
  });
}

type Outcome = 'done' | 'dead' | 'needs-password';

/** Spends a link when a form is submitted and never before, because mail scanners run scripts. */
export function useLinkSubmit(token: string, spend: (values: Values) => Promise<unknown>) {
  const [outcome, setOutcome] = useState<Outcome | undefined>(token ? undefined : 'dead');
  const [, navigate] = useLocation();
  const linkTo = useEntryLink();
  const submission = useSubmit(async (values) => {
    try {
      await spend(values);
      setOutcome('done');
    } catch (error) {
      // The link is spent, so the second step must not lead back to it.
      if (isChallenge(error)) navigate(linkTo('/sign-in'), { replace: true });
      else if (codeOf(error) === 'otp_invalid') setOutcome('dead');
      else if (codeOf(error) === 'reauthentication_required') setOutcome('needs-password');
      else throw error;
    }
  });
  return { submission, outcome };
}
