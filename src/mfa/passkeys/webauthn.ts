/** Loaded on first use: with its certificate parsers it would take a fifth of the server's start. */
export const webauthn = () => import('@simplewebauthn/server');
export const webauthnHelpers = () => import('@simplewebauthn/server/helpers');
