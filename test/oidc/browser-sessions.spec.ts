import {
  answer,
  ENDED,
  METHODS,
  OFFLINE,
  outcome,
  register,
  succeeded,
  useMonban,
  WORKING,
} from './support/index.js';

const GOODBYE = 'https://app.example.com/goodbye';

describe.each(METHODS)('a browser’s sessions (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  let app, user;
  beforeAll(async () => {
    app = await register(monban, { post_logout_redirect_uris: [GOODBYE] });
  });
  beforeEach(async () => {
    user = await monban.signUp();
  });

  it('all end with one logout, though a second sign-in ends none', async () => {
    const [first, phone] = [await app.signIn(user), await monban.signIn(user.email)];
    await succeeded(user.login(user.email));
    await succeeded(user.login(user.email));
    expect(await answer(app.userinfo(first))).toBe('ok');

    const tab = await app.logOut(user, {
      id_token_hint: first.id_token,
      post_logout_redirect_uri: GOODBYE,
    });
    expect(tab.url.href).toBe(GOODBYE);
    expect(await answer(app.userinfo(first))).toBe('401 invalid_token');
    expect((await phone.get('/users/me/sessions')).body).toHaveLength(1);
  });

  it('are not ended unasked by an ID token from another sign-in', async () => {
    const { id_token } = await app.signIn(await monban.signIn(user.email));
    const tab = await app.logOut(user, { id_token_hint: id_token });
    expect(tab.form.fields).toHaveProperty('xsrf');
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('end at logout when only the single sign-on cookie is left', async () => {
    const lapsed = monban.client({ cookie: `monban_sso=${user.cookie('monban_sso')}` });
    expect(await outcome(lapsed.post('/auth/logout'))).toBe('403 csrf_failed');
    await lapsed.get('/auth/csrf');
    await succeeded(lapsed.post('/auth/logout'));
    expect(await app.attempt(user, { prompt: 'none' })).toBe('login_required');
  });

  it('take their refresh tokens along when ended from another device', async () => {
    const phone = await monban.signIn(user.email);
    const [lost, kept] = [await app.signIn(phone, OFFLINE), await app.signIn(user, OFFLINE)];
    await succeeded(user.delete(`/users/me/sessions/${phone.sessionId}`));
    expect([await app.standing(lost), await app.standing(kept)]).toEqual([ENDED, WORKING]);
  });
});
