import { call } from '../../src/verify/connection.js';
import { createVerifier } from '../../src/verify/index.js';
import { issuerOf, MACHINE, register, registerApi, until } from '../oidc/support/index.js';

export * from '../oidc/support/index.js';

export const API = 'https://api.example.com';
export const FOR_API = { audience: API, scope: 'openid offline_access read' };

/** Registers an API, an app that signs users in for it, and the client of the service behind it. */
export async function equip(server) {
  const api = await registerApi(server, API, ['read']);
  const app = await register(server, { audiences: [API] });
  return Object.assign(server, { api, webApp: app, service: await register(server, MACHINE) });
}

export const optionsFor = (server, more = {}) => ({
  issuer: issuerOf(server),
  audience: [API, issuerOf(server)],
  clientId: server.service.id,
  clientSecret: server.service.secret,
  url: server.client().url,
  ...more,
});

/** Returns a function that makes verifiers, each closed when the test that made it ends. */
export function useVerifiers() {
  const made = [];
  afterEach(() => Promise.all(made.splice(0).map((verifier) => verifier.close())));
  return (server, more?) => {
    const errors = [];
    const verifier = createVerifier(
      optionsFor(server, { onError: (e) => errors.push(e), ...more }),
    );
    made.push(verifier);

    /** In a word or two: `ok`, or `session_revoked session_ended`. */
    const verdict = (token, proof?) =>
      verifier.verify(token, proof).then(
        () => 'ok',
        (error) => (error.reason ? `${error.code} ${error.reason}` : Promise.reject(error)),
      );
    /** The first verdict that is not the given one. */
    const after = (earlier, token) =>
      until(async () => {
        const now = await verdict(token);
        return now !== earlier && now;
      });
    return { ...verifier, errors, verdict, after, refusal: (token) => after('ok', token) };
  };
}

/** A user's access token, Monban's own or an app's, and a way to get its successor. */
export const HOLDERS = {
  async own(_server, user) {
    const refresh = async () => (await user.post('/auth/refresh')).body.tokens.accessToken;
    return { token: user.accessToken, refresh };
  },
  async app({ webApp }, user) {
    let tokens = await webApp.signIn(user, FOR_API);
    const refresh = async () => (tokens = await webApp.refresh(tokens)).access_token;
    return { token: tokens.access_token, refresh };
  },
};

/** The feed as a follower in another language reads it. */
export async function openFeed(server, cursor?, token?) {
  token ??= (await server.service.credentials()).access_token;
  const response = await call(`${server.client().url}/oauth/revocations`, {
    headers: { authorization: `Bearer ${token}`, ...(cursor && { 'last-event-id': cursor }) },
  });
  const reader = response[Symbol.asyncIterator]();
  let text = '';

  /** All up to the next `sync`, or `undefined` once the stream has ended. */
  async function round() {
    const events = [];
    while (events.at(-1)?.event !== 'sync') {
      const [block] = /^.*?\n\n/s.exec(text) ?? [];
      if (block) {
        text = text.slice(block.length);
        const fields = [...block.matchAll(/^(\w+): (.*)$/gm)].map((field) => field.slice(1));
        const event = Object.fromEntries(fields);
        events.push({ ...event, data: JSON.parse(event.data) });
        continue;
      }
      const { done, value } = await reader.next();
      if (done) return undefined;
      text += value;
    }
    const facts = events.filter(({ event }) => event === 'facts').flatMap(({ data }) => data);
    return { events, names: events.map(({ event }) => event), facts, cursor: events.at(-1).id };
  }
  return { headers: response.headers, round, close: () => response.destroy() };
}

/** The first round of a new connection. */
export async function readFeed(server, cursor?) {
  const feed = await openFeed(server, cursor);
  return feed.round().finally(feed.close);
}

export const END_SESSION = `UPDATE monban.sessions SET ended_at = now(), end_reason = 'logout' WHERE id = $1`;
export const ENDED_SESSION = 'session_revoked session_ended';
export const OUT_OF_TOUCH = 'out_of_touch no_feed';
