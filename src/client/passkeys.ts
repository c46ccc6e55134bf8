import { AuthError } from './auth-error.js';
import { browser } from './tabs.js';

/** WebAuthn's options in their JSON form, as far as they hold bytes. */
export interface PasskeyOptions {
  challenge: string;
  user?: { id: string };
  allowCredentials?: { id: string }[];
  excludeCredentials?: { id: string }[];
}

interface Credential {
  id: string;
  type: string;
  authenticatorAttachment?: string | null;
  response: Partial<Record<(typeof BYTES)[number], ArrayBuffer | null>> & {
    getTransports?: () => string[];
  };
  getClientExtensionResults(): object;
}

const BYTES = [
  'clientDataJSON',
  'attestationObject',
  'authenticatorData',
  'signature',
  'userHandle',
] as const;

/** A browser does not tell a cancelled prompt from a missing passkey, lest a page probe for one. */
const CODES: Partial<Record<string, string>> = {
  NotAllowedError: 'passkey_cancelled',
  AbortError: 'passkey_cancelled',
  InvalidStateError: 'passkey_exists',
};

const decode = (text: string) =>
  Uint8Array.from(atob(text.replace(/-/g, '+').replace(/_/g, '/')), (char) => char.charCodeAt(0));

const encode = (bytes: ArrayBuffer) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replace(/\+/g, '-')
    .replace(/\//g, '_')
    .replace(/=/g, '');

const withBytes = (named: { id: string }) => ({ ...named, id: decode(named.id) });

/** WebAuthn needs a secure page, and one that has a name rather than an IP address. */
export const canUsePasskeys = (): boolean =>
  !!browser.PublicKeyCredential && !/^[\d.]+$|:/.test(browser.location?.hostname ?? '');

/**
 * Has the browser make or use a passkey, from JSON to JSON. WebAuthn's own conversions are missing
 * from older browsers.
 */
export async function promptForPasskey(action: 'create' | 'get', options: PasskeyOptions) {
  const publicKey = {
    ...options,
    challenge: decode(options.challenge),
    user: options.user && withBytes(options.user),
    allowCredentials: options.allowCredentials?.map(withBytes),
    excludeCredentials: options.excludeCredentials?.map(withBytes),
  };
  try {
    const credential = (await browser.navigator?.credentials?.[action]({
      publicKey,
    })) as Credential;
    const { id, type, authenticatorAttachment, response } = credential;
    const encoded = BYTES.map((name) => [
      name,
      response[name] ? encode(response[name]) : undefined,
    ]);
    return {
      id,
      rawId: id,
      type,
      authenticatorAttachment: authenticatorAttachment ?? undefined,
      clientExtensionResults: credential.getClientExtensionResults(),
      response: {
        ...Object.fromEntries(encoded),
        transports: response.getTransports?.(),
      } as object,
    };
  } catch (cause) {
    const code = CODES[(cause as Error).name] ?? 'passkey_unavailable';
    throw Object.assign(new AuthError(0, { code, detail: 'No passkey was given.' }), { cause });
  }
}
