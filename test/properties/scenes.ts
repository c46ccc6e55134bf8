import { Authenticator } from '../mfa/authenticator.js';
import { addPasskey, addTotp, codeOf, halfSignedIn } from '../mfa/support.js';
import { CALLBACK } from '../oidc/support/app.js';
import { newEmail, PASSWORD, succeeded } from '../support/index.js';

const NEW_PASSWORD = 'another horse, another battery';

const mailed = (path, more, fieldsOf) => async (world, own) => {
  const { email } = await own();
  const mail = await world.mailFrom(world.monban.client(), path, { email, ...more });
  return { fields: fieldsOf(mail, email) };
};
const LOGIN = { purpose: 'LOGIN' };
const byToken = ({ token }) => ({ token });

async function invited(world, own) {
  const path = `/admin/tenants/${(await own()).tenantId}/invitations`;
  return byToken(await world.mailFrom(world.root, path, { email: newEmail() }));
}

const withTotp = async ({ monban }, own) => ({ caller: await addTotp(monban, await own()) });
const signedIn = async (_, own) => ({ caller: await own() });
const withIdToken = async (world) => ({ fields: { idToken: await world.idToken() } });

async function withRefreshToken(_, own) {
  const caller = await own();
  return { caller, fields: { refreshToken: caller.refreshToken } };
}

async function withCursor({ root }, path) {
  const { nextCursor } = await succeeded(root.get(`${path}?limit=1`));
  return { fields: { cursor: nextCursor ?? undefined } };
}

/**
 * What a route needs beyond its schema in order to succeed. A route that is not here is called with
 * its required fields and real ids: by the system admin under /admin, and else by a new user.
 */
export const SCENES = {
  'POST /auth/login': async (_, own) => ({ fields: { usernameOrEmail: (await own()).email } }),
  'POST /auth/refresh': withRefreshToken,
  'POST /auth/logout': withRefreshToken,
  'GET /auth/csrf': signedIn,
  'POST /auth/switch-tenant': signedIn,
  'PUT /users/me/password': () => ({ fields: { newPassword: NEW_PASSWORD } }),

  'POST /auth/otp/verify': mailed('/auth/otp/request', LOGIN, ({ code }, email) => ({
    ...LOGIN,
    email,
    code,
  })),
  'POST /auth/otp/magic-verify': mailed('/auth/otp/request', LOGIN, byToken),
  'GET /auth/password-reset/verify': mailed('/auth/password-reset-request', {}, byToken),
  'POST /auth/password-reset': mailed('/auth/password-reset-request', {}, byToken),
  'POST /users/me/email': () => ({ fields: { email: newEmail() } }),
  'POST /users/me/email/confirm': async (world, own) => {
    const { code } = await world.mailFrom(await own(), '/users/me/email', { email: newEmail() });
    return { fields: { code } };
  },
  'GET /auth/invitations/verify': async (...given) => ({ fields: await invited(...given) }),
  'POST /auth/invitations/accept': async (...given) => ({
    fields: { ...(await invited(...given)), password: PASSWORD },
  }),

  'POST /users/me/totp': signedIn,
  'POST /users/me/totp/confirm': async (_, own) => {
    const caller = await own();
    const { secret } = await succeeded(caller.post('/users/me/totp'));
    return { caller, fields: { code: codeOf(secret) } };
  },
  'DELETE /users/me/totp': withTotp,
  'POST /users/me/recovery-codes': withTotp,
  'POST /auth/mfa/challenge': withTotp,
  'POST /auth/mfa/verify': async ({ monban }, own) => {
    const user = await addTotp(monban, await own());
    const { mfaToken } = await halfSignedIn(monban, user);
    return { fields: { mfaToken, code: codeOf(user.secret) } };
  },
  'POST /users/me/passkeys/options': signedIn,
  'POST /users/me/passkeys': async (_, own) => {
    const caller = await own();
    const { options } = await succeeded(caller.post('/users/me/passkeys/options'));
    return { caller, fields: { passkey: new Authenticator().create(options) } };
  },
  'DELETE /users/me/passkeys/{id}': async (_, own) => {
    const { added } = await addPasskey(await own());
    return { params: { id: (added.passkey ?? added).id } };
  },
  'POST /auth/passkey/verify': async ({ monban }, own) => {
    const [key, caller] = [await addPasskey(await own()), monban.client()];
    const { options } = await succeeded(caller.post('/auth/passkey/options'));
    return { caller, fields: { passkey: key.get(options) } };
  },

  'POST /auth/federation/{name}/token': withIdToken,
  'GET /auth/federation/{name}/callback': async ({ monban }) => {
    const caller = monban.client();
    const { headers } = await caller.get('/auth/federation/acme/start');
    const back = (await fetch(headers.location, { redirect: 'manual' })).headers.get('location');
    return { caller, fields: Object.fromEntries(new URL(back).searchParams) };
  },
  'POST /users/me/identities/{name}': withIdToken,
  'DELETE /users/me/identities/{name}': async (world, own) => {
    const idToken = await world.idToken();
    await succeeded((await own()).post('/users/me/identities/acme', { idToken }));
  },

  'GET /admin/users': (world) => withCursor(world, '/admin/users'),
  'GET /admin/tenants': (world) => withCursor(world, '/admin/tenants'),
  'GET /admin/audit': (world) => withCursor(world, '/admin/audit'),
  'POST /admin/clients': () => ({ fields: { redirect_uris: [CALLBACK] } }),
  'POST /admin/apis': () => ({ fields: { identifier: `urn:${newEmail()}` } }),
  'POST /admin/licenses': async (_, own) => ({
    fields: { subjectType: 'USER', subjectId: (await own()).userId },
  }),
  'DELETE /admin/keys/{kid}': async ({ monban }) => {
    const caller = await monban.admin();
    const { keys } = await succeeded(caller.get('/.well-known/jwks.json'));
    await succeeded(caller.post('/admin/keys/rotate'));
    return { caller, params: { kid: keys[0].kid } };
  },
};
