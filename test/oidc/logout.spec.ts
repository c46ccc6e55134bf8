import {
  adminOf,
  answer,
  METHODS,
  OFFLINE,
  outcome,
  register,
  retryLogoutsNow,
  succeeded,
  Tab,
  until,
  untilLogoutsSent,
  useListener,
  useMonban,
  useServers,
} from './support/index.js';

const GOODBYE = 'https://app.example.com/goodbye';
const RETURN = { post_logout_redirect_uri: GOODBYE, state: 'a&b' };

const listener = useListener();

/** A client with a back channel. `told` waits for its logout tokens, and checks them. */
async function listening(server) {
  const endpoint = listener.endpoint();
  const client = await register(server, { backchannel_logout_uri: endpoint.uri });
  const options = { audience: client.id, typ: 'logout+jwt', requiredClaims: ['jti', 'exp'] };
  const read = async ({ form }) => (await client.verify(form.logout_token, options)).payload;
  const told = async (count?) => Promise.all((await endpoint.accepted(count)).map(read));
  return Object.assign(client, { endpoint, told });
}

describe.each(METHODS)('with %s', (method) => {
  const monban = useMonban({ 'auth.method': method });
  let app, user;
  beforeAll(async () => {
    app = await register(monban, { post_logout_redirect_uris: [GOODBYE] });
  });
  beforeEach(async () => {
    user = await monban.signUp();
  });

  const SIGNED_IN = ['200', 'code'];
  const SIGNED_OUT = ['401 session_revoked', 'login_required'];
  const stateOf = async (browser) => [
    await outcome(browser.get('/users/me')),
    await app.attempt(browser, { prompt: 'none' }),
  ];

  describe('logout at a client’s request', () => {
    it('with the user’s ID token ends this session at once and returns to the client', async () => {
      const tokens = await app.signIn(user, OFFLINE);
      const [stale, phone] = [user.copy(), await monban.signIn(user.email)];
      const tab = await app.logOut(user, { ...RETURN, id_token_hint: tokens.id_token });

      expect(tab.url.href).toBe(`${GOODBYE}?state=a%26b`);
      expect(await stateOf(stale)).toEqual(SIGNED_OUT);
      expect(await stateOf(phone)).toEqual(SIGNED_IN);
      expect(await app.standing(tokens)).toEqual({ access: '401 invalid_token', refresh: 'ok' });
      expect(user.cookie('monban_sso')).toBeUndefined();
      expect(await monban.events(user, 'logout')).toMatchObject([{ session_id: user.sessionId }]);
    });

    it('may come as a form, and without an address ends on Monban’s page', async () => {
      const [{ id_token }, stale] = [await app.signIn(user), user.copy()];
      const tab = new Tab(user, app.issuer);
      await tab.go(`${app.issuer}/oauth/logout`, { id_token_hint: id_token });

      expect([tab.result, tab.response.type]).toEqual(['200 page', 'text/html']);
      expect(await stateOf(stale)).toEqual(SIGNED_OUT);
    });

    it('without an ID token asks first, also if no client was ever used', async () => {
      const stale = user.copy();
      const tab = await app.logOut(user, RETURN);

      expect(tab.result).toBe('200 page');
      expect(await stateOf(stale)).toEqual(SIGNED_IN);
      expect((await tab.submit({ logout: 'yes' })).url.href).toBe(`${GOODBYE}?state=a%26b`);
      expect(await stateOf(stale)).toEqual(SIGNED_OUT);
    });

    it('leaves the user signed in who declines', async () => {
      const tokens = await app.signIn(user);
      await (await app.logOut(user, RETURN)).submit();

      expect(await stateOf(user)).toEqual(SIGNED_IN);
      expect(await answer(app.userinfo(tokens))).toBe('ok');
    });

    it('asks first when the ID token is someone else’s', async () => {
      const other = await monban.signUp();
      const { id_token } = await app.signIn(other);

      expect((await app.logOut(user, { id_token_hint: id_token })).form.fields).toHaveProperty(
        'xsrf',
      );
      expect([await stateOf(user), await stateOf(other)]).toEqual([SIGNED_IN, SIGNED_IN]);
    });

    it('cannot be confirmed by another site', async () => {
      const theirs = (await app.logOut(await monban.signUp())).form.fields.xsrf;

      for (const xsrf of ['', 'guessed', theirs]) {
        const tab = await (await app.logOut(user)).submit({ logout: 'yes', xsrf });
        expect(tab.url.href).not.toContain(GOODBYE);
        expect(await stateOf(user)).toEqual(SIGNED_IN);
      }
    });

    it('refuses an unregistered address and a forged ID token, and ends nothing', async () => {
      const { id_token } = await app.signIn(user);
      const elsewhere = { post_logout_redirect_uri: 'https://other.example.com/goodbye' };
      const forged = { ...RETURN, id_token_hint: `${id_token.slice(0, -8)}AAAAAAAA` };

      for (const params of [{ ...elsewhere, id_token_hint: id_token }, elsewhere, forged]) {
        expect((await app.logOut(user, params)).result).toBe('400 page');
      }
      expect(await stateOf(user)).toEqual(SIGNED_IN);
    });

    it('returns to the client when the user has already left', async () => {
      const { id_token } = await app.signIn(user);
      await succeeded(user.post('/auth/logout'));
      const tab = await app.logOut(user, { ...RETURN, id_token_hint: id_token });

      expect(tab.url.href).toBe(`${GOODBYE}?state=a%26b`);
    });
  });

  describe('back-channel logout', () => {
    const asAdmin = async (method, path, body?) =>
      succeeded((await adminOf(monban)).send(method, `/admin/users/${user.userId}${path}`, body));

    it('tells each client of that session once, and no other client', async () => {
      const [first, second, onPhone] = [
        await listening(monban),
        await listening(monban),
        await listening(monban),
      ];
      const sids = [
        (await first.signIn(user)).claims().sid,
        (await second.signIn(user)).claims().sid,
      ];
      await first.signIn(user);
      await onPhone.signIn(await monban.signIn(user.email));

      await succeeded(user.post('/auth/logout'));

      const [[one], [two]] = [await first.told(), await second.told()];
      expect(one).toMatchObject({
        sub: user.userId,
        sid: expect.any(String),
        events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
      });
      expect(one).not.toHaveProperty('nonce');
      expect([one.sid, two.sid]).toEqual(sids);
      await untilLogoutsSent(monban);
      expect([first, second, onPhone].map((each) => each.endpoint.received().length)).toEqual([
        1, 1, 0,
      ]);
    });

    const ENDINGS = {
      'another client’s logout': async () =>
        app.logOut(user, { id_token_hint: (await app.signIn(user)).id_token }),
      'logout-all': () => succeeded(user.post('/users/me/logout-all')),
      'signing the device out from another': async () =>
        succeeded((await monban.signIn(user.email)).delete(`/users/me/sessions/${user.sessionId}`)),
      deactivation: () => asAdmin('PATCH', '', { isActive: false }),
      'the account’s deletion': () => asAdmin('DELETE', ''),
    };

    it.each(Object.keys(ENDINGS))('follows %s', async (ending) => {
      const client = await listening(monban);
      const { sub, sid } = (await client.signIn(user)).claims();
      await ENDINGS[ending]();

      expect(await client.told()).toMatchObject([{ sub, sid }]);
    });
  });
});

describe('a logout token that a client did not take', () => {
  const start = useServers();

  it('is tried again, after a restart too, and a client that is down holds nobody up', async () => {
    const server = await start();
    const [down, up, user] = [
      await listening(server),
      await listening(server),
      await server.signUp(),
    ];
    await down.signIn(user);
    await up.signIn(user);
    down.endpoint.fail(503);

    expect(await outcome(user.post('/auth/logout'))).toBe('204');
    await up.told();
    await until(() => down.endpoint.received().length);
    await server.restart();
    down.endpoint.recover();
    await retryLogoutsNow(server);

    expect(await down.told()).toMatchObject([{ sub: user.userId }]);
  });
});
