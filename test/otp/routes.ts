/** The routes that send or take a code, with the lowest kind of caller that the guard lets through. */
export const CODE_ROUTES = {
  'POST /auth/signup': 'anonymous',
};
