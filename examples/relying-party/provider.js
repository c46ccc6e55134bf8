import { createRemoteJWKSet, jwtVerify } from 'jose';
import * as oidc from 'openid-client';

const { ISSUER = 'http://localhost:3000', CLIENT_ID, CLIENT_SECRET } = process.env;
if (!CLIENT_ID || !CLIENT_SECRET) throw new Error('Set CLIENT_ID and CLIENT_SECRET: see README.md');

const issuer = new URL(ISSUER);
const isLocal = ['localhost', '127.0.0.1'].includes(issuer.hostname);

export const provider = await oidc.discovery(
  issuer,
  CLIENT_ID,
  undefined,
  oidc.ClientSecretBasic(CLIENT_SECRET),
  { execute: isLocal ? [oidc.allowInsecureRequests] : [] },
);

const metadata = provider.serverMetadata();
const keys = createRemoteJWKSet(new URL(metadata.jwks_uri));

/** Says whose session has ended (OpenID Connect Back-Channel Logout 1.0, section 2.6). */
export async function readLogoutToken(token) {
  const { payload } = await jwtVerify(token, keys, {
    issuer: metadata.issuer,
    audience: CLIENT_ID,
    typ: 'logout+jwt',
    requiredClaims: ['iat', 'exp', 'sub'],
  });
  const isLogout = payload.events?.['http://schemas.openid.net/event/backchannel-logout'];
  if (!isLogout || 'nonce' in payload) throw new Error('Not a logout token');
  return { sub: payload.sub, sid: payload.sid };
}
