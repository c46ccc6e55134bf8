import { inParallel, METHODS, outcome, tally, useMonban } from '../support/index.js';

describe.each(METHODS)('the profile (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });

  it('changes the fields given and no others', async () => {
    const user = await monban.signUp({ displayName: 'Kept' });
    const { body } = await user.patch('/users/me', {
      username: 'Renamed',
      firstName: ' 門 ',
      lastName: '番',
      phoneNumber: '+81 3 1234 5678',
      locale: 'ja_jp',
      timezone: 'Asia/Tokyo',
    });

    expect(body).toMatchObject({
      displayName: 'Kept',
      username: 'renamed',
      firstName: '門',
      locale: 'ja-JP',
      timezone: 'Asia/Tokyo',
    });
    expect((await user.get('/users/me')).body).toEqual(body);
  });

  it('clears a field with null or a blank, and takes an empty change', async () => {
    const user = await monban.signUp();
    await user.patch('/users/me', { firstName: 'A', lastName: 'B' });

    expect((await user.patch('/users/me', { firstName: null, lastName: ' ' })).body).toMatchObject({
      firstName: null,
      lastName: null,
    });
    expect(await outcome(user.patch('/users/me', {}))).toBe('200');
  });

  it.each([
    { email: 'other@example.com' },
    { isActive: false },
    { roles: ['ROLE_SYSTEM_ADMIN'] },
    { department: 'Board' },
    { displayName: null },
    { locale: 'not a locale' },
    { timezone: 'Mars/Olympus' },
    { phoneNumber: 'call me' },
  ])('refuses %j and changes nothing', async (changes) => {
    const user = await monban.signUp();
    const before = (await user.get('/users/me')).body;

    expect(await outcome(user.patch('/users/me', { firstName: 'A', ...changes }))).toBe(
      '400 validation_failed',
    );
    expect((await user.get('/users/me')).body).toEqual(before);
  });

  it('gives a username to one of several who ask at once', async () => {
    const users = await inParallel(5, () => monban.signUp());
    const responses = await Promise.all(
      users.map((user) => user.patch('/users/me', { username: 'wanted' })),
    );

    expect(tally(responses)).toEqual({ 200: 1, '409 username_taken': 4 });
  });
});
