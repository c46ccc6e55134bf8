import { useSyncExternalStore } from 'react';
import type { Challenge, SecondFactor } from '../../src/client';
import { auth, AuthError } from '../lib/auth';

/** A provider's redirect carries the challenge in the fragment, which is not to stay in history. */
function takeFromAddress(): Challenge | undefined {
  const url = new URL(location.href);
  const given = new URLSearchParams(url.hash.slice(1));
  const mfaToken = given.get('mfaToken');
  if (!mfaToken) return undefined;
  url.hash = '';
  url.searchParams.delete('error');
  history.replaceState(null, '', url);
  const methods = (given.get('methods')?.split(',') ?? []) as SecondFactor[];
  return { mfaToken, methods, enrol: given.get('enrol') === 'true' };
}

let current = takeFromAddress();
const listeners = new Set<() => void>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function setChallenge(challenge: Challenge | undefined): void {
  current = challenge;
  for (const listener of listeners) listener();
}

// Heard here rather than by each form, so that no way in can forget its second step.
auth.onChallenge(setChallenge);

/** While there is one, the second step stands in for whatever page the address names. */
export const useChallenge = () => useSyncExternalStore(subscribe, () => current);

export const isChallenge = (error: unknown) => error instanceof AuthError && !!error.challenge;

/** Resolves when the second step has been passed, or given up. */
export const challengeOver = () =>
  new Promise<void>((resolve) => {
    const stop = subscribe(() => {
      if (current) return;
      stop();
      resolve();
    });
  });
