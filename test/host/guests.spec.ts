import { randomUUID } from 'node:crypto';
import { Controller, Get } from '@nestjs/common';
import { policyOf } from '../../src/context/index.js';
import { OwnRoutes } from '../../src/http/index.js';
import { Context, NoGuests, Public } from '../../src/index.js';
import { inParallel, outcome, succeeded, tally } from '../support/index.js';
import { EVERY_HOST, useHost, useHosts } from './host.js';

@Controller('shop')
class ShopController {
  @Get() browse(@Context() context) {
    const [isGuest, isAuthenticated] = [context.isGuest(), context.isAuthenticated()];
    return { ...context.toJSON(), isGuest, isAuthenticated, guestId: context.getGuestId() };
  }

  @Get('checkout') @NoGuests() checkout() {}

  @Get('orders') orders(@Context() context) {
    return context.principal;
  }
}

@NoGuests()
@Controller('members')
class MembersController {
  @Get() list() {}
  @Get('terms') @Public() terms() {}
}

const controllers = [ShopController, MembersController];

describe.each(EVERY_HOST)('guest mode (%s, %s)', (platform, method) => {
  const settings = {
    'auth.method': method,
    'auth.guestMode': true,
    'rateLimit.enabled': true,
    'rateLimit.guestRequests': 5,
    trustProxy: 1,
  };
  const host = useHost({ platform, settings, controllers });
  let addresses = 0;
  const newAddress = () => ({ 'x-forwarded-for': `203.0.113.${++addresses}` });
  const newGuest = (headers = {}) => host.client({ ...newAddress(), ...headers });

  it('gives an anonymous caller an empty context, and a cookie that keeps their id', async () => {
    const guest = newGuest();
    const { body, headers } = await guest.get('/shop');
    expect(body).toEqual({
      ...{ currentUser: null, currentTenant: null, roles: [], effectiveLicenses: [] },
      ...{ isGuest: true, isAuthenticated: false, guestId: expect.any(String) },
    });
    expect(headers['set-cookie']).toEqual([expect.stringMatching(/^monban_guest=.*HttpOnly/)]);
    expect((await guest.get('/shop')).body.guestId).toBe(body.guestId);
    expect((await newGuest().get('/shop')).body.guestId).not.toBe(body.guestId);
  });

  it('replaces a cookie that it did not sign', async () => {
    const { guestId } = await succeeded(newGuest().get('/shop'));
    for (const value of [guestId, `${guestId}.${'a'.repeat(43)}`, '%00.', '.']) {
      const answer = await succeeded(newGuest({ cookie: `monban_guest=${value}` }).get('/shop'));
      expect(answer.guestId).toMatch(/^[\da-f-]{36}$/);
      expect(answer.guestId).not.toBe(guestId);
    }
  });

  it.each([
    ...['/shop/checkout', '/shop/orders', '/members'],
    ...['/probe/viewer', '/probe/notes', '/probe/ai'],
  ])('still needs a sign-in at %s', async (path) => {
    expect(await outcome(newGuest().get(path))).toBe('401 unauthenticated');
  });

  it("opens none of Monban's own routes", async () => {
    const guarded = host.app
      .get(OwnRoutes)
      .all.filter(
        ({ controller, handler }) => policyOf(controller, handler).credentials === 'required',
      );
    const guest = newGuest();
    await succeeded(guest.get('/shop'));
    const answers = await Promise.all(
      guarded.map(({ method, path }) => guest.send(method, path.replace(/:\w+/g, randomUUID()))),
    );
    expect(tally(answers)).toEqual({ '401 unauthenticated': guarded.length });
  });

  it('never makes a guest of a caller with a bad credential', async () => {
    const user = await host.signUp();
    const revoked = user.copy();
    await succeeded(user.post('/auth/logout'));
    expect(await outcome(revoked.get('/shop'))).toBe('401 session_revoked');

    const bad = ['Bearer nonsense', 'Bearer', 'Basic YTpi'].map((authorization) => ({
      authorization,
    }));
    if (method === 'session') bad.push({ cookie: 'monban_session=nonsense' });
    for (const headers of bad) expect((await newGuest(headers).get('/shop')).status).toBe(401);
  });

  it('does not let a write that was meant for a tenant land as a guest', async () => {
    const write = newGuest({ 'x-tenant-id': randomUUID() }).post('/probe');
    expect(await outcome(write)).toBe('409 tenant_changed');
  });

  it('limits an address however many cookies it drops, and nobody else', async () => {
    const address = { ...newAddress(), 'user-agent': randomUUID() };
    const answers = await inParallel(12, () => host.client(address).get('/shop'));
    expect(tally(answers)).toEqual({ 200: 5, '429 rate_limited': 7 });
    expect(answers.find(({ status }) => status === 429).headers['retry-after']).toMatch(/^\d+$/);
    const refusals = `SELECT reason FROM monban.audit_events WHERE user_agent = $1 AND outcome = 'failure'`;
    expect(await host.db.query(refusals, address['user-agent'])).toEqual([
      { reason: 'rate_limited' },
    ]);

    expect(await outcome(newGuest().get('/shop'))).toBe('200');
    expect(await outcome(host.client(address).get('/members/terms'))).toBe('200');
    const user = await host.signUp({}, address);
    expect((await user.get('/shop')).body).toMatchObject({ isGuest: false, guestId: null });
    expect(await outcome(user.get('/shop/checkout'))).toBe('200');
  });

  it('records each visit with its address and user agent', async () => {
    const { guestId } = await succeeded(newGuest({ 'user-agent': 'Visitor/1' }).get('/shop'));
    const visits = `SELECT * FROM monban.audit_events WHERE details->>'guestId' = $1`;
    expect(await host.db.query(visits, guestId)).toMatchObject([
      {
        type: 'guest_access',
        masked_ip: '203.0.113.0/24',
        ip_hash: expect.any(String),
        user_agent: 'Visitor/1',
        details: { handler: 'ShopController.browse' },
      },
    ]);
  });
});

describe('without guest mode', () => {
  const start = useHosts({ controllers });

  it("a guest's cookie opens nothing", async () => {
    const guest = (await start({ settings: { 'auth.guestMode': true } })).client();
    await succeeded(guest.get('/shop'));
    expect(await outcome(guest.copy((await start()).url).get('/shop'))).toBe('401 unauthenticated');
  });
});
