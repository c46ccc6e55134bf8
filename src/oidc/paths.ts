/** The protocol's endpoints, under `basePath`, by the names that `oidc-provider` has for them. */
export const PATHS = {
  authorization: '/authorize',
  end_session: '/oauth/logout',
  introspection: '/oauth/introspect',
  jwks: '/.well-known/jwks.json',
  pushed_authorization_request: '/oauth/par',
  revocation: '/oauth/revoke',
  token: '/oauth/token',
  userinfo: '/userinfo',
} as const;

export const INTERACTION_PATH = '/oauth/interaction';

/** Its path is one interaction's own, so any number of tabs can each have one. */
export const INTERACTION_COOKIE = 'monban_interaction';
