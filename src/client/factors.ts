import { type PasskeyOptions, promptForPasskey } from './passkeys.js';
import type { AuthState, Challenge, Choices, Factors } from './types.js';

interface Calls {
  call: <T>(method: string, path: string, body?: unknown) => Promise<T>;
  authenticate: <T extends object>(path: string, body: object) => Promise<Partial<T>>;
  refresh: () => Promise<void>;
}

/** The password, after `reauthentication_required`; or the token of a challenge with `enrol`. */
export type FactorProof = { password?: string; mfaToken?: string };
/** The codes come with a user's first factor, and never again. */
export type Enrolled = { recoveryCodes?: string[] };

const ME = '/users/me';

/** Whether the current tenant refuses this session until it shows a second factor. */
export const needsSecondFactor = ({ currentTenant, session }: AuthState): boolean =>
  !!currentTenant?.requireMfa && !session.amr.includes('mfa');

export function factorCalls({ call, authenticate, refresh }: Calls) {
  async function prompt(action: 'create' | 'get', path: string, body: object) {
    const { options } = await call<{ options: PasskeyOptions }>('POST', `${path}/options`, body);
    return promptForPasskey(action, options);
  }

  async function enrol(
    path: string,
    mfaToken: string | undefined,
    body: object,
  ): Promise<Enrolled> {
    const { recoveryCodes } = await authenticate<Enrolled>(path, { ...body, mfaToken });
    // The session's `amr` has grown. Failing to learn that must not cost the user their codes.
    if (!mfaToken) await refresh().catch(() => undefined);
    return { recoveryCodes };
  }

  return {
    signInWithPasskey: async (choices?: Choices) => {
      const passkey = await prompt('get', '/auth/passkey', {});
      await authenticate('/auth/passkey/verify', { ...choices, passkey });
    },

    mfa: {
      /** For a session that `needsSecondFactor`. */
      challenge: () => call<Challenge>('POST', '/auth/mfa/challenge'),
      /** Takes an authenticator's code or a recovery code, and signs in. */
      verifyCode: async (mfaToken: string, code: string) =>
        void (await authenticate('/auth/mfa/verify', { mfaToken, code })),
      verifyPasskey: async (mfaToken: string) => {
        const passkey = await prompt('get', '/auth/passkey', { mfaToken });
        await authenticate('/auth/mfa/verify', { mfaToken, passkey });
      },

      getFactors: () => call<Factors>('GET', `${ME}/factors`),
      /** Show `uri` as a QR code and `secret` as text, then `confirmTotp`. */
      startTotp: (proof: FactorProof = {}) =>
        call<{ secret: string; uri: string }>('POST', `${ME}/totp`, proof),
      /** With an `mfaToken` this also signs in, as `addPasskey` does. */
      confirmTotp: ({ code, mfaToken }: { code: string; mfaToken?: string }) =>
        enrol(`${ME}/totp/confirm`, mfaToken, { code }),
      addPasskey: async ({ name, ...proof }: FactorProof & { name?: string } = {}) => {
        const passkey = await prompt('create', `${ME}/passkeys`, proof);
        return enrol(`${ME}/passkeys`, proof.mfaToken, { passkey, name });
      },
      removeTotp: (password?: string) => call<void>('DELETE', `${ME}/totp`, { password }),
      removePasskey: (id: string, password?: string) =>
        call<void>('DELETE', `${ME}/passkeys/${encodeURIComponent(id)}`, { password }),
      /** The old ones stop working. */
      replaceRecoveryCodes: (password?: string) =>
        call<Required<Enrolled>>('POST', `${ME}/recovery-codes`, { password }),
    },
  };
}
