import { succeeded } from '../support/index.js';

export const NO_COOLDOWN = { 'auth.otp.resendAfter': 0 };
export const NEW_PASSWORD = 'a brand new password';

export const wrongFor = (code) => (code === '000000' ? '111111' : '000000');

/** The calls of someone who is not signed in, each from a new device unless one is given. */
export function codesOf(monban) {
  const request = (email, purpose = 'LOGIN', client = monban.client()) =>
    client.post('/auth/otp/request', { email, purpose });
  return {
    request,

    /** Asks for a code, and resolves to its mail. */
    async mailed(email, purpose?, client?) {
      await succeeded(request(email, purpose, client));
      return monban.inbox.next(email);
    },

    verify: (email, otpCode, more = {}, client = monban.client()) =>
      client.post('/auth/otp/verify', { email, otpCode, purpose: 'LOGIN', ...more }),

    follow: (token, more = {}, client = monban.client()) =>
      client.post('/auth/otp/magic-verify', { token, ...more }),

    reset: (token, newPassword = NEW_PASSWORD) =>
      monban.client().post('/auth/password-reset', { token, newPassword }),

    isValid: async (token) =>
      (await succeeded(monban.client().get(`/auth/password-reset/verify?token=${token}`))).valid,

    /** Moves every code's and counter's end closer, as if that much time had gone by. */
    async pass(seconds) {
      for (const table of ['challenges', 'counters', 'rival_signups']) {
        const earlier = `UPDATE monban.${table} SET expires_at = expires_at - make_interval(secs => $1)`;
        await monban.db.query(earlier, seconds);
      }
    },

    /** A signed-in user whose address is proven. */
    async provenUser() {
      const user = await monban.signUp();
      const prove = 'UPDATE monban.users SET email_verified = true WHERE id = $1';
      await monban.db.query(prove, user.userId);
      return user;
    },
  };
}
