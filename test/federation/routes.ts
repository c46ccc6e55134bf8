/** The federation routes, with the lowest kind of caller that the guard lets through. */
export const FEDERATION_ROUTES = {
  'GET /auth/federation': 'anonymous',
  'POST /auth/federation/:name/token': 'anonymous',
  'GET /auth/federation/:name/start': 'anonymous',
  'GET /auth/federation/:name/callback': 'anonymous',
  'GET /users/me/identities': 'viewer',
  'POST /users/me/identities/:name': 'viewer',
  'POST /users/me/identities/:name/start': 'viewer',
  'DELETE /users/me/identities/:name': 'viewer',
};
