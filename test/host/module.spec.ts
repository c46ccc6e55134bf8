import { Controller, Injectable, Module, Param, Post, Req } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  AuthAuditLogger,
  AuthenticationService,
  Context,
  MonbanEvents,
  MonbanModule,
  Public,
} from '../../src/index.js';
import { inParallel, outcome, PASSWORD, succeeded, until } from '../support/index.js';
import { EVERY_HOST, PLATFORMS, useHost, useHosts } from './host.js';

@Injectable()
class Listener {
  created = [];

  constructor(events: MonbanEvents) {
    events.on('user_created', () => {
      throw new Error('A broken listener');
    });
    events.on('user_created', () => Promise.reject(new Error('A broken listener')));
    events.on('user_created', () => new Promise(() => {}));
    events.on('user_created', (event) => this.created.push(event));
  }
}

@Controller('kiosk')
class KioskController {
  constructor(
    private readonly authentication: AuthenticationService,
    private readonly audit: AuthAuditLogger,
  ) {}

  @Public() @Post('badge/:userId') badge(@Param('userId') userId, @Req() request) {
    return this.authentication.signIn({ userId, amr: ['hwk'] }, request);
  }

  @Post('print') print(@Context() context) {
    const event = { type: 'badge_printed', userId: context.getCurrentUserId() };
    return this.audit.record(event, context.source);
  }
}

/** It imports nothing. */
@Module({ controllers: [KioskController], providers: [Listener] })
class KioskModule {}

describe.each(EVERY_HOST)('any module of a host (%s, %s)', (platform, method) => {
  const settings = { 'auth.method': method };
  const host = useHost({ platform, settings, imports: () => [KioskModule] });

  it("gets each request's own context in a request-scoped provider", async () => {
    const users = await inParallel(3, () => host.signUp());
    const answers = await inParallel(12, (i) => succeeded(users[i % 3].get('/probe/scoped')));
    answers.forEach((answer, i) =>
      expect(answer).toMatchObject({ isSameObject: true, userId: users[i % 3].userId }),
    );
  });

  it('signs a user in by a proof of its own, and records events of its own', async () => {
    const { userId } = await host.signUp();
    const user = host.client({ 'user-agent': 'Kiosk' });
    expect((await succeeded(user.post(`/kiosk/badge/${userId}`))).session.amr).toEqual(['hwk']);
    await succeeded(user.post('/kiosk/print'));
    expect(await host.events(user, 'badge_printed')).toMatchObject([{ user_agent: 'Kiosk' }]);
  });

  it('hears of a new user once, whatever other listeners do', async () => {
    const { userId, email, tenantId } = await host.signUp();
    const again = host.client().post('/auth/signup', { email, password: PASSWORD });
    expect(await outcome(again)).toBe('409 email_taken');
    const heard = host.app.get(Listener).created.filter((event) => event.email === email);
    expect(heard).toMatchObject([{ userId, tenantId }]);
  });

  it('hears nothing of a change that is rolled back', async () => {
    const before = host.app.get(Listener).created.length;
    const rule = `CONSTRAINT none CHECK (type <> 'tenant_created') NOT VALID`;
    await host.db.query(`ALTER TABLE monban.audit_events ADD ${rule}`);
    await expect(host.signUp()).rejects.toThrow('500');
    await host.db.query('ALTER TABLE monban.audit_events DROP CONSTRAINT none');
    expect(host.app.get(Listener).created).toHaveLength(before);
  });
});

describe.each(PLATFORMS)('MonbanModule (%s)', (platform) => {
  const start = useHosts({ platform });

  it('takes its options from a provider with forRootAsync', async () => {
    const providers = [{ provide: 'METHOD', useValue: 'session' }];
    const host = await start({
      monban: (options) =>
        MonbanModule.forRootAsync({
          imports: [{ module: class SettingsModule {}, providers, exports: providers }],
          inject: ['METHOD'],
          useFactory: async (method) => ({ ...options, 'auth.method': method }),
        }),
    });
    const user = await host.signUp();
    expect(user.auth.tokens).toBeNull();
    expect(await outcome(user.post('/probe'))).toBe('201');
  });

  it('works in a testing module', async () => {
    const host = await start({
      create: async (root, adapter) =>
        (await Test.createTestingModule({ imports: [root] }).compile()).createNestApplication(
          adapter,
        ),
    });
    expect(await outcome(host.client().get('/probe'))).toBe('401 unauthenticated');
    expect(await outcome((await host.signUp()).get('/probe/scoped'))).toBe('200');
  });

  it('leaves no connection open once the app has closed', async () => {
    const host = await start();
    await succeeded((await host.signUp()).get('/probe'));
    const connections = () =>
      host.db.query(
        `SELECT FROM pg_stat_activity WHERE datname = $1 AND application_name = 'monban'`,
        host.db.name,
      );
    expect(await connections()).not.toEqual([]);
    await host.app.close();
    host.app = undefined;
    await until(async () => (await connections()).length === 0);
  });
});
