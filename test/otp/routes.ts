/** The routes that send or take a code, with the lowest kind of caller that the guard lets through. */
export const CODE_ROUTES = {
  'POST /auth/signup': 'anonymous',
  'POST /auth/otp/request': 'anonymous',
  'POST /auth/otp/resend': 'anonymous',
  'POST /auth/otp/verify': 'anonymous',
  'POST /auth/otp/magic-verify': 'anonymous',
  'POST /auth/password-reset-request': 'anonymous',
  'GET /auth/password-reset/verify': 'anonymous',
  'POST /auth/password-reset': 'anonymous',

  'POST /users/me/email': 'viewer',
  'POST /users/me/email/confirm': 'viewer',
};
