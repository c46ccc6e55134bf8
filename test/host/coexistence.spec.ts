import * as nest from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { JwtModule, JwtService } from '@nestjs/jwt';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import { IsString } from 'class-validator';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { map } from 'rxjs';
import { DataSource } from 'typeorm';
import { Context, ExecutionContext, isMonbanRoute, Public } from '../../src/index.js';
import { newEmail, outcome, PASSWORD, succeeded } from '../support/index.js';
import { EVERY_HOST, PLATFORMS, useHost, useHosts } from './host.js';

const { Body, Catch, Controller, Get, Injectable, Post, Req, UseGuards } = nest;
const HOST_SECRET = 'the secret of the host';

const PARSERS = {
  'application/json': JSON.parse,
  'application/x-www-form-urlencoded': (body) => Object.fromEntries(new URLSearchParams(`${body}`)),
};

class Note {
  @IsString() text: string;
}

@Injectable()
class HostStrategy extends PassportStrategy(Strategy, 'jwt') {
  constructor() {
    super({ jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(), secretOrKey: HOST_SECRET });
  }

  validate(claims) {
    return { partner: claims.sub };
  }
}

@Controller('host')
class HostController {
  constructor(
    private readonly jwt: JwtService,
    private readonly data: DataSource,
  ) {}

  @Post('notes') add(@Body() note: Note, @Context() context: ExecutionContext) {
    return { text: note.text, by: context.getCurrentUserId() };
  }

  @Get('broken') broken() {
    throw new nest.ConflictException('Taken');
  }

  @Get('tables') tables() {
    return this.data.query(`SELECT tablename FROM pg_tables WHERE schemaname = current_schema()`);
  }

  @Public() @Get('token') token() {
    return this.jwt.sign({ sub: 'partner-1' });
  }

  @Public() @UseGuards(AuthGuard('jwt')) @Get('partner') partner(@Req() request) {
    return request.user;
  }
}

@Catch()
class HostFilter {
  catch(error, call) {
    const status = error.getStatus?.() ?? error.status ?? 500;
    call.switchToHttp().getResponse().status(status).send({ oops: status });
  }
}

const envelope = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };

const trimming = {
  transform: (value) =>
    Object.assign(
      value,
      value.text && { text: value.text.trim() },
      value.password && {
        password: value.password.trim(),
      },
    ),
};

const hostDatabase = ({ url }) => ({
  module: class HostDatabaseModule {},
  providers: [
    {
      provide: DataSource,
      useFactory: async () => {
        const extra = { options: '-c search_path=public' };
        const data = await new DataSource({ type: 'postgres', url, extra }).initialize();
        await data.query('CREATE TABLE users (nickname text)');
        return Object.assign(data, { onApplicationShutdown: () => data.destroy() });
      },
    },
  ],
  exports: [DataSource],
});

describe.each(EVERY_HOST)('a host with habits of its own (%s, %s)', (platform, method) => {
  const host = useHost({
    platform,
    settings: { 'auth.method': method },
    imports: (db) => [JwtModule.register({ global: true, secret: HOST_SECRET }), hostDatabase(db)],
    controllers: [HostController],
    providers: [
      HostStrategy,
      { provide: APP_FILTER, useClass: HostFilter },
      { provide: APP_INTERCEPTOR, useValue: envelope },
    ],
    configure(app) {
      const strict = { whitelist: true, transform: true, validateCustomDecorators: true };
      app.useGlobalPipes(new nest.ValidationPipe(strict), trimming);
      const limit = 200_000;
      if (platform === 'express') app.useBodyParser('json', { limit });
      else
        for (const [type, parse] of Object.entries(PARSERS)) {
          app.useBodyParser(type, { bodyLimit: limit }, (_, body, done) => done(null, parse(body)));
        }
    },
  });

  it('keeps its pipes and its envelope on its own routes', async () => {
    const user = await host.signUp();
    const { body } = await user.post('/host/notes', { text: ' hello ' });
    expect(body).toEqual({ data: { text: 'hello', by: user.userId } });
    expect((await user.post('/host/notes', { text: 7 })).body).toEqual({ oops: 400 });
  });

  it('keeps its error format and its headers', async () => {
    const user = await host.signUp();
    const { body, headers } = await user.get('/host/broken');
    expect(body).toEqual({ oops: 409 });
    expect(headers['content-security-policy']).toBeUndefined();
    expect((await user.get('/nowhere')).body).toEqual({ oops: 404 });
  });

  it('keeps its body limit and its form parser, while Monban keeps its own rules', async () => {
    const user = await host.signUp();
    const text = 'a'.repeat(100_000);
    expect(await outcome(user.post('/host/notes', { text }))).toBe('201');
    expect((await user.post('/host/notes', { text: text.repeat(3) })).body).toEqual({ oops: 413 });
    expect((await user.post('/host/notes', 'text=form')).body.data.text).toBe('form');

    expect(await outcome(user.login(text))).toBe('413 too_large');
    expect(await outcome(user.post('/auth/login', 'a=b'))).toBe('415 unsupported_media_type');
  });

  it('keeps its DataSource and its tables', async () => {
    const user = await host.signUp();
    expect((await user.get('/host/tables')).body.data).toEqual([{ tablename: 'users' }]);
  });

  it("keeps its JwtModule and its 'jwt' strategy, whose tokens open nothing of Monban's", async () => {
    const { data: token } = await succeeded(host.client().get('/host/token'));
    const partner = host.client({ authorization: `Bearer ${token}` });
    expect((await partner.get('/host/partner')).body.data).toEqual({ partner: 'partner-1' });
    expect((await partner.get('/probe')).status).toBe(401);
    expect((await (await host.signUp()).get('/host/partner')).body).toEqual({ oops: 401 });
  });

  it("leaves Monban's input untrimmed and its answers unwrapped", async () => {
    const [email, password] = [newEmail(), ` ${PASSWORD} `];
    await succeeded(host.client().post('/auth/signup', { email, password }));
    const user = host.client();
    expect(await outcome(user.login(email, password.trim()))).toBe('401 invalid_credentials');
    expect((await user.login(email, password)).body.user.email).toBe(email);

    const { body, headers } = await user.patch('/users/me', { firstName: 'First' });
    expect(body.firstName).toBe('First');
    expect(headers['cache-control']).toBe('no-store');
    expect(await outcome(user.post('/auth/refresh'))).toBe('200');
    expect(await outcome(user.patch('/users/me', { roles: [] }))).toBe('400 validation_failed');
  });

  it("answers Monban's refusals with their code, in spite of its catch-all filter", async () => {
    const { body, headers } = await host.client().get('/probe');
    expect(body).toMatchObject({ code: 'unauthenticated', requestId: expect.any(String) });
    expect(headers['content-type']).toMatch('application/problem+json');

    const user = await host.signUp();
    expect(await outcome(user.get('/probe/system-admin'))).toBe('403 forbidden');
    expect(await outcome(user.get('/probe/notes'))).toBe('403 license_required');
    const stale = user.copy();
    await succeeded(user.post('/auth/logout'));
    expect(await outcome(stale.get('/probe'))).toBe('401 session_revoked');
  });
});

describe.each(PLATFORMS)("a host's global guard (%s)", (platform) => {
  const start = useHosts({ platform });

  const onlyAdmins = (context, call) => isMonbanRoute(call) || context.hasSystemAdminRole();

  @Injectable()
  class ScopedGuard {
    constructor(private readonly context: ExecutionContext) {}
    canActivate = (call) => onlyAdmins(this.context, call);
  }

  it.each([
    ['a singleton', { useValue: { canActivate: (c) => onlyAdmins(ExecutionContext.from(c), c) } }],
    ['request-scoped', { useClass: ScopedGuard, scope: nest.Scope.REQUEST }],
  ])('reads the context when it is %s', async (_, guard) => {
    const host = await start({ providers: [{ provide: APP_GUARD, ...guard }] });
    expect(await outcome((await host.admin()).get('/probe'))).toBe('200');
    const user = await host.signUp();
    expect((await user.get('/probe')).body).toMatchObject({ statusCode: 403 });
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it("may be a throttler, with limits apart from Monban's", async () => {
    const host = await start({
      settings: { 'rateLimit.enabled': true, 'rateLimit.requestsPerAddress': 1 },
      imports: () => [ThrottlerModule.forRoot([{ ttl: 3_600_000, limit: 2 }])],
      providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
    });
    const thrice = async (path) => {
      for (let i = 0; i < 2; i++) await succeeded(host.client().get(path));
      return host.client().get(path);
    };
    expect((await thrice('/probe/public')).body).toMatchObject({ statusCode: 429 });

    const { body, headers } = await thrice('/auth/health');
    expect(body.code).toBe('rate_limited');
    expect(Number(headers['retry-after'])).toBeGreaterThan(600);

    await host.signUp();
    const second = host.client().post('/auth/signup', { email: newEmail(), password: PASSWORD });
    expect(await outcome(second)).toBe('429 rate_limited');
  });
});
