import { CALLBACK, codeForm, OFFLINE } from '../oidc/support/app.js';
import { API } from './world.js';

const proofOf = ({ id, secret }) => ({ client_id: id, client_secret: secret });
const bearing = ({ access_token }) => ({ headers: { authorization: `Bearer ${access_token}` } });

const requestBy = ({ id }) => ({
  client_id: id,
  response_type: 'code',
  redirect_uri: CALLBACK,
  scope: 'openid',
  code_challenge: 'c'.repeat(43),
  code_challenge_method: 'S256',
});

/** For a request that uses nothing up, so that one scene serves for all of its runs. */
const lasting = (arrange) => async (world, own) => ({
  ...(await arrange(world, own)),
  lasts: true,
});

/** The user has consented, so a request that is accepted goes all the way to a code. */
async function authorizing({ app }, own) {
  await app.signIn(await own());
  return { caller: await own(), fields: requestBy(app) };
}

async function atConsent({ app }, own) {
  const { browser, uid } = await app.authorize(await own());
  return { caller: browser, params: { uid } };
}

async function aboutToken({ app }, own) {
  const { refresh_token } = await app.signIn(await own(), OFFLINE);
  return { fields: { ...proofOf(app), token: refresh_token } };
}

async function loggingOut({ app }, own) {
  const { id_token } = await app.signIn(await own());
  const fields = { id_token_hint: id_token, post_logout_redirect_uri: CALLBACK };
  return { caller: await own(), fields };
}

/** As `SCENES`. A list has one scene for each way to call the route. */
export const OIDC_SCENES = {
  'GET /authorize': lasting(authorizing),
  'POST /authorize': ({ app }) => ({ fields: requestBy(app) }),
  'POST /oauth/par': ({ app }) => ({ fields: { ...requestBy(app), ...proofOf(app) } }),
  'POST /oauth/interaction/{uid}/continue': atConsent,
  'POST /oauth/interaction/{uid}/decision': atConsent,
  'GET /authorize/{uid}': async ({ app }, own) => {
    const tab = await app.authorize(await own());
    const { body } = await tab.call('decision', { allow: true });
    return { caller: tab.browser, params: { uid: body.location.split('/').at(-1) } };
  },
  'POST /oauth/token': [
    async ({ app }, own) => {
      const tab = await (await app.authorize(await own())).decide(true);
      return { fields: { ...proofOf(app), ...codeForm(tab) } };
    },
    async ({ app }, own) => {
      const { refresh_token } = await app.signIn(await own(), OFFLINE);
      return { fields: { ...proofOf(app), grant_type: 'refresh_token', refresh_token } };
    },
    ({ app }) => ({ fields: { ...proofOf(app), grant_type: 'client_credentials', audience: API } }),
  ],
  'GET /userinfo': lasting(async ({ app }, own) => bearing(await app.signIn(await own()))),
  'POST /userinfo': async ({ app }, own) => ({
    fields: { access_token: (await app.signIn(await own())).access_token },
  }),
  'POST /oauth/introspect': lasting(aboutToken),
  'POST /oauth/revoke': aboutToken,
  'GET /oauth/revocations': async ({ app }) => bearing(await app.credentials()),
  'GET /oauth/logout': loggingOut,
  'GET /v2/logout': loggingOut,
  'POST /oauth/logout/confirm': async ({ app }, own) => {
    const { browser, form } = await app.logOut(await own());
    return { caller: browser, fields: { ...form.fields, logout: 'yes' } };
  },
  'DELETE /users/me/grants/{clientId}': async ({ app }, own) => {
    await app.signIn(await own());
    return { params: { clientId: app.id } };
  },
};
