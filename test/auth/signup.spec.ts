import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  tally,
  useMonban,
} from '../support/index.js';

describe.each(METHODS)('signing up (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const signUp = (fields) =>
    monban.client().post('/auth/signup', { email: newEmail(), password: PASSWORD, ...fields });

  it('signs the user in as the admin of a new tenant', async () => {
    const client = monban.client();
    const { status, body } = await client.post('/auth/signup', {
      email: 'founder@example.com',
      password: PASSWORD,
      username: 'founder',
      displayName: 'The Founder',
      tenantName: 'Café Example, Inc.',
    });

    expect(status).toBe(201);
    expect(body.user).toEqual({
      userId: expect.any(String),
      systemUserId: expect.any(String),
      email: 'founder@example.com',
      emailVerified: false,
      username: 'founder',
      displayName: 'The Founder',
      firstName: null,
      lastName: null,
      department: null,
      phoneNumber: null,
      locale: 'en',
      timezone: 'UTC',
      isActive: true,
      createdAt: new Date(body.user.createdAt).toISOString(),
      lastLoginAt: new Date(body.user.lastLoginAt).toISOString(),
    });
    expect(body.currentTenant).toEqual({
      tenantId: expect.any(String),
      slug: 'cafe-example-inc',
      requireMfa: false,
      tenantName: 'Café Example, Inc.',
      plan: 'free',
      status: 'active',
      limits: { apiRateLimit: 600, maxStorageGb: 1, maxUsers: 5 },
      features: {
        image_generation: false,
        audio_processing: false,
        advanced_ai: false,
        custom_model: false,
      },
    });
    expect(body).toMatchObject({ roles: ['ROLE_TENANT_ADMIN'], licenses: [] });
    expect(body.tokens).toEqual(
      method === 'jwt'
        ? { accessToken: expect.any(String), refreshToken: expect.any(String), expiresIn: 900 }
        : null,
    );

    const { currentTenant, roles, user } = body;
    expect((await client.get('/users/me')).body).toEqual({ ...user, currentTenant, roles });
  });

  it('gives an address to one of many who ask at once, and leaves nothing of the others', async () => {
    const email = newEmail();
    const responses = await inParallel(10, () => signUp({ email, tenantName: 'Contested' }));

    expect(tally(responses)).toEqual({ 201: 1, '409 email_taken': 9 });
    expect(
      await monban.db.query(`SELECT FROM monban.tenants WHERE name = 'Contested'`),
    ).toHaveLength(1);
  });

  it('gives tenants of the same name different slugs', async () => {
    const responses = await inParallel(6, (i) => signUp({ tenantName: i % 2 ? 'Twin' : '門番' }));
    const slugs = responses.map(({ body }) => body.currentTenant.slug);

    expect(new Set(slugs).size).toBe(6);
    for (const slug of slugs) expect(slug).toMatch(/^(twin|tenant)(-[0-9a-f]{8})?$/);
  });

  it.each([
    ['capitals and spaces', 'mixed@example.com', '  MiXed@Example.COM\t'],
    ['full-width letters', 'wide@example.com', 'ｗｉｄｅ＠ｅｘａｍｐｌｅ．ｃｏｍ\u3000'],
    ['invisible marks', 'pasted@example.com', '\u200bpasted@example.com\u202c'],
    ['a decomposed accent', 'ren\u00e9@example.com', 'rene\u0301@example.com'],
    ['Punycode', 'idn@例え.jp', 'idn@xn--r8jz45g.jp'],
  ])('takes an address with %s for the same account', async (_, plain, typed) => {
    const user = await monban.signUp({ email: typed });

    expect(user.email).toBe(plain);
    expect(await outcome(signUp({ email: plain }))).toBe('409 email_taken');
    expect((await monban.signIn(typed)).userId).toBe(user.userId);
  });

  it('treats usernames in the same way', async () => {
    const user = await monban.signUp({ username: ' Ｇate.Keeper ' });

    expect(await outcome(signUp({ username: 'gate.keeper' }))).toBe('409 username_taken');
    expect((await monban.signIn('GATE.keeper')).userId).toBe(user.userId);
  });

  it.each([
    ['email', undefined],
    ['email', 'not an address'],
    ['email', '"a,b"@example.com'],
    ['email', 'a@example.com\r\nBcc: b@example.com'],
    ['email', ['a@example.com']],
    ['username', 'a@b'],
    ['password', 'seven77'],
    ['password', '🔑'.repeat(7)],
    ['password', 'x'.repeat(1025)],
    ['password', 12345678],
    ['displayName', 'two\nlines'],
    ['displayName', 'nul\0'],
    ['tenantName', 'half \ud83d'],
    ['isSystemAdmin', true],
  ])('refuses a bad %s (case %#) and names the field', async (field, value) => {
    const { status, body } = await signUp({ [field]: value });

    expect(status).toBe(400);
    expect(body).toMatchObject({
      code: 'validation_failed',
      errors: [{ field, message: expect.any(String) }],
    });
  });

  it('keeps markup and SQL in a name as text', async () => {
    const displayName = `<img src=x onerror=alert(1)>'); DROP TABLE monban.users; --`;
    const user = await monban.signUp({ displayName });

    expect((await user.get('/users/me')).body.displayName).toBe(displayName);
  });
});
