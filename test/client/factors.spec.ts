import { TOTP } from 'otpauth';
import { needsSecondFactor } from '../../src/client/index.js';
import { METHODS, PASSWORD, succeeded, useMonban } from '../support/index.js';
import { usePages } from './support.js';

const codeOf = (secret, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });

describe.each(METHODS)('second factors in the browser client (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const open = usePages();
  const change = async (path, body) => succeeded((await monban.admin()).patch(path, body));

  async function verifiedPage() {
    const page = await open.signedIn(monban);
    await change(`/admin/users/${page.userId}`, { emailVerified: true });
    return { ...page, login: { usernameOrEmail: page.email, password: PASSWORD } };
  }

  it('hands the challenge to the caller and to listeners, and survives a wrong code', async () => {
    const { auth, network, login } = await verifiedPage();
    const { secret } = await auth.mfa.startTotp();
    await auth.mfa.confirmTotp({ code: codeOf(secret) });
    const { session } = auth.getState();
    expect(session.amr).toContain('mfa');
    const heard = [];
    auth.onChallenge((challenge) => heard.push(challenge));

    const { challenge } = await auth.signIn(login).catch((error) => error);
    expect(challenge).toMatchObject({ methods: ['totp', 'recovery_code'], enrol: false });
    expect(heard).toEqual([challenge]);

    network.calls.length = 0;
    await expect(auth.mfa.verifyCode(challenge.mfaToken, codeOf(secret, 9))).rejects.toMatchObject({
      code: 'otp_invalid',
    });
    await expect(auth.mfa.verifyCode('dead', '123456')).rejects.toMatchObject({
      code: 'mfa_expired',
    });
    expect(network.calls).toEqual(['POST /auth/mfa/verify', 'POST /auth/mfa/verify']);
    expect(auth.getState()).toMatchObject({ status: 'signed-in', session });

    await auth.mfa.verifyCode(challenge.mfaToken, codeOf(secret, 1));
    expect(auth.getState().session.id).not.toBe(session.id);
  });

  it('learns that its tenant now requires a factor, and enrols without handing out tokens', async () => {
    const { auth, tenantId } = await verifiedPage();
    const path = `/admin/tenants/${tenantId}`;
    await change(path, { requireMfa: true });

    expect((await auth.fetch(monban.url + path)).status).toBe(403);
    expect(needsSecondFactor(auth.getState())).toBe(true);

    const { mfaToken } = await auth.mfa.challenge();
    const { secret } = await auth.mfa.startTotp({ mfaToken });
    expect(await auth.mfa.confirmTotp({ mfaToken, code: codeOf(secret) })).toEqual({
      recoveryCodes: expect.any(Array),
    });
    expect(needsSecondFactor(auth.getState())).toBe(false);
    expect(await auth.request('GET', path)).toMatchObject({ requireMfa: true });
  });

  it('says that passkeys are unavailable without WebAuthn', async () => {
    await expect(open(monban).auth.signInWithPasskey()).rejects.toMatchObject({
      code: 'passkey_unavailable',
    });
  });
});
