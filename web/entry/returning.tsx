import { useEffect } from 'react';
import { Redirect, useLocation, useRouter, useSearchParams } from 'wouter';
import { Loading } from '../components';
import { returnAddress } from '../../src/ui/return-address';
import { settings, UI_ROOT } from '../lib/settings';
import { lastDeparture } from '../lib/signing-out';
import { waitingRequest } from '../oauth/waiting-request';
import { zoneAdopted } from './device-zone';

export const useParameter = (name: string) => useSearchParams()[0].get(name) ?? '';

const withReturn = (path: string, returnTo: string) =>
  returnTo ? `${path}?${new URLSearchParams({ returnTo })}` : path;

/** Where a sign-in that starts on this page should end. */
function useReturnTo(): string {
  const { base } = useRouter();
  const given = useParameter('returnTo');
  const isFromMail = useParameter('token') !== '';
  // The forms are nested in another page, as they are in an app's request.
  if (base !== UI_ROOT) return base;
  return given || (isFromMail && waitingRequest ? `${UI_ROOT}/authorize` : '');
}

/** Makes links between the sign-in pages that keep the return address. */
export function useEntryLink() {
  const returnTo = useReturnTo();
  return (path: string) => withReturn(path, returnTo);
}

export const signInAndComeBack = () => withReturn('/sign-in', location.pathname + location.search);

export function ToSignIn() {
  const [path] = useLocation();
  // Whoever signs in after a logout may be someone else, and starts afresh.
  const hasLeft = lastDeparture() === 'left';
  return <Redirect to={hasLeft || path === '/' ? '/sign-in' : signInAndComeBack()} replace />;
}

/** Sends someone who is signed in to the return address, or else to their account. */
export function Return() {
  const given = useReturnTo();
  const [, navigate] = useLocation();
  useEffect(() => {
    const home = location.origin + UI_ROOT;
    const href = returnAddress(given, location.origin, settings.returnOrigins)?.href ?? `${home}/`;
    void zoneAdopted().then(() => {
      if (href.startsWith(`${home}/`)) navigate(href.slice(home.length), { replace: true });
      else location.replace(href);
    });
  }, [given, navigate]);
  return <Loading />;
}
