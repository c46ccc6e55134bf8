// What the load sends. Each function here makes a `next` for `measure`.
import { encodeRequest } from './load.js';

export function inTurn(items) {
  let turn = 0;
  return () => items[turn++ % items.length];
}

/** A call whose answer must contain `text`. */
export const expecting = (text, request) => ({ request, accepts: (body) => body.includes(text) });

/** Each user in turn asks who they are. */
export const profiles = (path, users) =>
  inTurn(
    users.map(({ userId, headers }) => expecting(userId, encodeRequest('GET', path, headers))),
  );

/**
 * Each user in turn spends their refresh token, and must be given a new one for their next turn.
 * A user is out of the queue while waiting, so no token is ever sent twice.
 */
export function refreshChains(users, { requestFor, tokensIn }) {
  const idle = [...users];
  return () => {
    const user = idle.shift();
    const accepts = (body) => {
      const { accessToken, refreshToken } = tokensIn(JSON.parse(body));
      if (!accessToken || !refreshToken || refreshToken === user.refreshToken) return false;
      idle.push(Object.assign(user, { refreshToken, headers: bearer(accessToken) }));
      return true;
    };
    return { request: requestFor(user.refreshToken), accepts };
  };
}

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

export const cookiesOf = (headers) => ({
  cookie: headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; '),
});
