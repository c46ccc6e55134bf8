import {
  inParallel,
  METHODS,
  outcome,
  succeeded,
  tally,
  useMonban,
  useServers,
} from '../support/index.js';
import { Authenticator } from './authenticator.js';
import { addPasskey, halfSignedIn, remove, verifiedUser } from './support.js';

const optionsFrom = async (client, mfaToken?) =>
  (await succeeded(client.post('/auth/passkey/options', { mfaToken }))).options;
const creationOptions = async (user) =>
  (await succeeded(user.post('/users/me/passkeys/options'))).options;

async function signInWith(monban, key, overrides?, more = {}) {
  const client = monban.client();
  return client.post('/auth/passkey/verify', {
    passkey: key.get(await optionsFrom(client), overrides),
    ...more,
  });
}

describe.each(METHODS)('a passkey (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });

  it('brings recovery codes if it is the first factor, and is listed by its name', async () => {
    const user = await verifiedUser(monban);
    const [first, second] = [await addPasskey(user, {}, '<Laptop>'), await addPasskey(user)];
    await succeeded(signInWith(monban, first));

    expect(first.added.recoveryCodes).toHaveLength(10);
    expect(second.added).toEqual({ id: expect.any(String), name: 'Passkey' });
    expect((await user.get('/users/me/factors')).body.passkeys).toMatchObject([
      { id: first.added.id, name: '<Laptop>', lastUsedAt: expect.any(String) },
      { id: second.added.id, lastUsedAt: null },
    ]);
    expect((await creationOptions(user)).excludeCredentials).toHaveLength(2);
  });

  it.each([
    ['hwk', false],
    ['swk', true],
  ])('signs in alone as %s, once for each challenge', async (amr, synced) => {
    const user = await verifiedUser(monban);
    const key = await addPasskey(user, { synced });
    const options = await optionsFrom(monban.client());
    const passkey = key.get(options);
    const answers = await inParallel(5, () =>
      monban.client().post('/auth/passkey/verify', { passkey }),
    );

    expect(options).toMatchObject({ rpId: 'localhost', userVerification: 'required' });
    expect(tally(answers)).toEqual({ 200: 1, '401 invalid_credentials': 4 });
    expect(answers.find(({ ok }) => ok).body).toMatchObject({
      user: { userId: user.userId },
      session: { amr: [amr, 'mfa'] },
    });
    expect(
      await outcome(monban.client().post('/auth/passkey/verify', { passkey: key.get(options) })),
    ).toBe('401 invalid_credentials');
  });

  it('follows a password, where it need not verify its user', async () => {
    const user = await verifiedUser(monban);
    const key = await addPasskey(user, { verifies: false });
    const device = await halfSignedIn(monban, user);
    const options = await optionsFrom(device, device.mfaToken);

    expect(device.methods).toEqual(['recovery_code', 'passkey']);
    expect(options.allowCredentials).toMatchObject([{ id: key.id.toString('base64url') }]);
    expect((await succeeded(device.answer({ passkey: key.get(options) }))).session.amr).toEqual([
      'pwd',
      'hwk',
      'mfa',
    ]);
  });

  it("answers neither another user's challenge nor another token's", async () => {
    const [user, other] = await inParallel(2, () => verifiedUser(monban));
    const [own, foreign] = [await addPasskey(user), await addPasskey(other)];
    const [device, second] = await inParallel(2, () => halfSignedIn(monban, user));

    for (const passkey of [
      foreign.get(await optionsFrom(device, device.mfaToken)),
      own.get(await optionsFrom(device, second.mfaToken)),
      own.get(await optionsFrom(device)),
    ]) {
      expect(await outcome(device.answer({ passkey }))).toBe('401 otp_invalid');
    }
  });

  it.each([
    ['without user verification', { verifies: false }],
    ['from another origin', { origin: 'https://other.example' }],
    ['for another domain', { rpId: 'other.example' }],
    ['with a counter that went back', { counter: 1 }],
    ['with the signature of another key', { keys: new Authenticator().keys }],
  ])('does not sign in %s, and that is audited', async (_, overrides) => {
    const user = await verifiedUser(monban);
    const key = await addPasskey(user);
    await succeeded(signInWith(monban, key));

    expect(await outcome(signInWith(monban, key, overrides))).toBe('401 invalid_credentials');
    expect((await monban.events(user, 'login')).at(-1).reason).toBe('wrong_passkey');
  });

  it('does not sign in once it is removed, or its user deactivated', async () => {
    const [user, other] = await inParallel(2, () => verifiedUser(monban));
    const [removed, kept] = [await addPasskey(user), await addPasskey(user)];

    expect(await outcome(remove(other, `/users/me/passkeys/${kept.added.id}`))).toBe(
      '404 not_found',
    );
    await succeeded(remove(user, `/users/me/passkeys/${removed.added.id}`));
    expect(await outcome(signInWith(monban, removed))).toBe('401 invalid_credentials');
    expect(await outcome(signInWith(monban, kept, {}, { tenantId: other.tenantId }))).toBe(
      '403 forbidden',
    );
    await succeeded(
      (await monban.admin()).patch(`/admin/users/${user.userId}`, { isActive: false }),
    );
    expect(await outcome(signInWith(monban, kept))).toBe('401 invalid_credentials');
  });

  it('is added once, by the session that asked, and to one account', async () => {
    const [user, other] = await inParallel(2, () => verifiedUser(monban));
    const [key, options] = [new Authenticator(), await creationOptions(user)];
    const add = (client, passkey) => outcome(client.post('/users/me/passkeys', { passkey }));

    expect(await add(await monban.signIn(user.email), key.create(options))).toBe(
      '400 validation_failed',
    );
    expect(await add(user, key.create(options, { origin: 'https://other.example' }))).toBe(
      '400 validation_failed',
    );
    expect(await add(user, key.create(options))).toBe('201');
    expect(await add(user, new Authenticator().create(options))).toBe('400 validation_failed');
    expect(await add(other, key.create(await creationOptions(other)))).toBe(
      '400 validation_failed',
    );
  });

  it('is added without a look at its attestation', async () => {
    const attested = { fmt: 'packed', statement: [['x5c', [new Uint8Array(8)]]] };

    expect((await addPasskey(await verifiedUser(monban), attested)).added.name).toBe('Passkey');
  });

  it('gets a 4xx if it is malformed', async () => {
    const user = await verifiedUser(monban);
    const good = (await addPasskey(user)).get(await optionsFrom(user));
    const fields = [
      'clientDataJSON',
      'authenticatorData',
      'signature',
      'userHandle',
      'attestationObject',
      'transports',
    ];
    const broken = [7, 'AAAA', {}].map((junk) => ({
      ...good,
      response: Object.fromEntries(fields.map((field) => [field, junk])),
    }));

    for (const passkey of [
      null,
      'text',
      [],
      {},
      { id: 'a', response: {} },
      { ...good, response: null },
      ...broken,
    ]) {
      expect((await user.post('/users/me/passkeys', { passkey })).status).toBe(400);
      expect([400, 401]).toContain((await user.post('/auth/passkey/verify', { passkey })).status);
    }
  });
});

describe('passkeys', () => {
  const start = useServers();

  it('write nothing for a caller who only asks for options', async () => {
    const monban = await start({ 'rateLimit.enabled': true });
    const before = await monban.db.dump();
    await inParallel(5, () => optionsFrom(monban.client()));

    expect(await monban.db.dump()).toBe(before);
  });

  it('can belong to a parent domain, for pages on other origins', async () => {
    const origin = 'http://app.example.com';
    const monban = await start({
      publicUrl: 'http://id.example.com',
      'auth.passkeys.rpId': 'example.com',
      'auth.passkeys.origins': [origin],
    });
    const key = await addPasskey(await verifiedUser(monban), { origin });

    expect(await outcome(signInWith(monban, key, { origin: 'http://id.example.com' }))).toBe('200');
    expect(await outcome(signInWith(monban, key, { origin: 'http://blog.example.com' }))).toBe(
      '401 invalid_credentials',
    );
  });

  it.each([
    ['auth.passkeys.rpId', 'example.com'],
    ['auth.passkeys.origins', ['https://app.example.com']],
  ])('stop the start if %s could never work', async (setting, value) => {
    await expect(start({ [setting]: value })).rejects.toThrow(setting);
  });

  it('say that an IP address cannot have them', async () => {
    const monban = await start({ publicUrl: 'http://127.0.0.1:3000' });
    const user = await verifiedUser(monban);

    for (const path of ['/auth/passkey/options', '/users/me/passkeys/options']) {
      expect((await user.post(path)).body).toMatchObject({
        code: 'passkeys_unavailable',
        detail: expect.stringContaining('IP address'),
      });
    }
  });
});
