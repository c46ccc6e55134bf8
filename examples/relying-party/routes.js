import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import * as oidc from 'openid-client';
import { page } from './page.js';
import { provider, readLogoutToken } from './provider.js';

/** By the value of the `session` cookie. A real app keeps these in its database, and expires them. */
const sessions = new Map();

function home({ cookies }) {
  return { html: page(sessions.get(cookies.session) ?? {}) };
}

async function login({ url }) {
  const [state, nonce] = [oidc.randomState(), oidc.randomNonce()];
  const verifier = oidc.randomPKCECodeVerifier();
  const hints = [...url.searchParams].filter(([name]) => ['prompt', 'login_hint'].includes(name));
  const location = oidc.buildAuthorizationUrl(provider, {
    ...Object.fromEntries(hints),
    redirect_uri: `${url.origin}/callback`,
    scope: 'openid profile email offline_access',
    state,
    nonce,
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  });
  // A cookie for each attempt, so that two tabs can sign in at once.
  return { location, cookies: { [`login_${state}`]: `${nonce}.${verifier}` } };
}

async function callback({ url, cookies }) {
  const state = url.searchParams.get('state');
  const attempt = `login_${state}`;
  if (!cookies[attempt]) throw new Error('This sign-in did not start in this browser');
  const [expectedNonce, pkceCodeVerifier] = cookies[attempt].split('.');
  const checks = { expectedState: state, expectedNonce, pkceCodeVerifier };
  const tokens = await oidc.authorizationCodeGrant(provider, url, checks);

  const session = randomUUID();
  sessions.delete(cookies.session);
  sessions.set(session, { tokens, claims: tokens.claims(), refreshes: 0 });
  return { location: '/', cookies: { session, [attempt]: '' } };
}

async function refresh({ cookies }) {
  const session = sessions.get(cookies.session);
  if (!session) return { location: '/' };
  try {
    session.tokens = await oidc.refreshTokenGrant(provider, session.tokens.refresh_token);
  } catch (error) {
    // Only a refusal ends the session. An outage says nothing about it.
    if (error.error === 'invalid_grant') sessions.delete(cookies.session);
    throw error;
  }
  const { tokens, claims } = session;
  Object.assign(claims, await oidc.fetchUserInfo(provider, tokens.access_token, claims.sub));
  session.refreshes++;
  return { location: '/' };
}

async function logout({ url, cookies }) {
  const tokens = sessions.get(cookies.session)?.tokens;
  if (!tokens) return { location: '/' };
  sessions.delete(cookies.session);
  // A refresh token outlives a logout, so an app that has no more use for one gives it back.
  await oidc.tokenRevocation(provider, tokens.refresh_token);
  const location = oidc.buildEndSessionUrl(provider, {
    id_token_hint: tokens.id_token,
    post_logout_redirect_uri: `${url.origin}/`,
  });
  return { location, cookies: { session: '' } };
}

/** Monban calls this, server to server, when the user signs out anywhere else. */
async function backchannelLogout({ request }) {
  const token = new URLSearchParams(await text(request)).get('logout_token');
  const { sub, sid } = await readLogoutToken(token);
  for (const [id, { claims }] of sessions) {
    if (claims.sub === sub && (!sid || claims.sid === sid)) sessions.delete(id);
  }
  return {};
}

export const ROUTES = new Map([
  ['GET /', home],
  ['GET /login', login],
  ['GET /callback', callback],
  ['POST /refresh', refresh],
  ['POST /logout', logout],
  ['POST /backchannel-logout', backchannelLogout],
]);
