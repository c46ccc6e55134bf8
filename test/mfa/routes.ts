/** The second-factor routes, with the lowest kind of caller that the guard lets through. */
export const MFA_ROUTES = {
  'POST /auth/mfa/verify': 'anonymous',
  'POST /auth/passkey/options': 'anonymous',
  'POST /auth/passkey/verify': 'anonymous',
  // An mfaToken stands in for the session on these four.
  'POST /users/me/totp': 'anonymous',
  'POST /users/me/totp/confirm': 'anonymous',
  'POST /users/me/passkeys/options': 'anonymous',
  'POST /users/me/passkeys': 'anonymous',

  'POST /auth/mfa/challenge': 'viewer',
  'GET /users/me/factors': 'viewer',
  'DELETE /users/me/totp': 'viewer',
  'DELETE /users/me/passkeys/:id': 'viewer',
  'POST /users/me/recovery-codes': 'viewer',

  'GET /admin/users/:id/factors': 'system admin',
  'DELETE /admin/users/:id/factors': 'system admin',
};

/** What a caller with no session sends, where a route would otherwise ask for one. */
export const MFA_BODIES = {
  'POST /users/me/totp': { mfaToken: 'unknown' },
  'POST /users/me/passkeys/options': { mfaToken: 'unknown' },
};
