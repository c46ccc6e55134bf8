const CALLED_BY_PAGES = [
  ...['/.well-known/openid-configuration', '/.well-known/oauth-authorization-server', '/userinfo'],
  ...['/oauth/token', '/oauth/introspect', '/oauth/revoke', '/oauth/par'],
];

/** The provider's routes, with the lowest kind of caller that the guard lets through. */
export const OIDC_ROUTES = {
  'GET /.well-known/openid-configuration': 'anonymous',
  'GET /.well-known/oauth-authorization-server': 'anonymous',
  'GET /authorize': 'anonymous',
  'POST /authorize': 'anonymous',
  'GET /authorize/:uid': 'anonymous',
  'GET /oauth/interaction/:uid': 'anonymous',
  'POST /oauth/interaction/:uid/continue': 'anonymous',
  'POST /oauth/interaction/:uid/decision': 'anonymous',
  'POST /oauth/par': 'anonymous',
  'POST /oauth/token': 'anonymous',
  'POST /oauth/introspect': 'anonymous',
  'POST /oauth/revoke': 'anonymous',
  'GET /oauth/revocations': 'anonymous',
  'GET /oauth/logout': 'anonymous',
  'GET /v2/logout': 'anonymous',
  'POST /oauth/logout': 'anonymous',
  'POST /oauth/logout/confirm': 'anonymous',
  'GET /userinfo': 'anonymous',
  'POST /userinfo': 'anonymous',
  ...Object.fromEntries(CALLED_BY_PAGES.map((path) => [`OPTIONS ${path}`, 'anonymous'])),
  'GET /users/me/grants': 'viewer',
  'DELETE /users/me/grants/:clientId': 'viewer',
};
