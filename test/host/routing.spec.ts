import { Controller, Get, Param, VersioningType } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import { decodeJwt } from 'jose';
import { Public } from '../../src/index.js';
import { outcome, succeeded } from '../support/index.js';
import { ADAPTERS, EVERY_HOST, PLATFORMS, useHosts } from './host.js';

@Public()
@Controller()
class PeopleController {
  @Get('users/:name') one(@Param('name') name) {
    return { name };
  }

  @Get('ping') ping() {}
}

@Controller('users')
class ClashingController {
  @Get('me') me() {
    return { mine: true };
  }
}

describe.each(EVERY_HOST)("a host's prefix and versions (%s, %s)", (platform, method) => {
  const start = useHosts({ platform, controllers: [PeopleController] });

  it.each(['', '/api', '/api/identity'])('leave Monban at basePath "%s"', async (basePath) => {
    const host = await start({
      settings: { 'auth.method': method, basePath },
      configure(app) {
        app.setGlobalPrefix('api', { exclude: ['ping'] });
        app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });
      },
    });
    const user = await host.signUp();
    // The client sends each cookie only where its path allows, as a browser does.
    expect(await outcome(user.post('/auth/refresh'))).toBe('200');
    expect(await outcome(user.copy(host.url).post('/api/v1/probe'))).toBe('201');
    expect(await outcome(user.copy(host.url).get('/v1/ping'))).toBe('200');
    if (method === 'jwt') {
      expect(decodeJwt(user.accessToken).iss).toBe(`http://localhost:3000${basePath}`);
    }

    await succeeded(user.post('/auth/otp/request', { email: user.email, purpose: 'LOGIN' }));
    const { link, token } = await host.inbox.next(user.email);
    expect(link).toContain(`http://localhost:3000${basePath}/ui/`);
    expect(await outcome(host.client().post('/auth/otp/magic-verify', { token }))).toBe('200');

    const { paths } = await succeeded(user.get('/openapi.json'));
    expect(paths[`${basePath}/users/me`].get.security).toEqual([{ [method]: [] }]);
    expect(Object.keys(paths).filter((path) => /probe|\/v1\//.test(path))).toEqual([]);
    expect((await user.get('/docs')).text).toContain(`"${basePath}/docs/start.js"`);
    expect(await outcome(user.get('/docs/start.js'))).toBe('200');
  });
});

describe.each(PLATFORMS)("a host's routes beside Monban's (%s)", (platform) => {
  const start = useHosts({ platform });

  it('do not take /users/me through a parameter', async () => {
    const user = await (await start({ controllers: [PeopleController] })).signUp();
    expect((await user.get('/users/me')).body.userId).toBe(user.userId);
    expect((await user.get('/users/other')).body).toEqual({ name: 'other' });
  });

  it.each(['', 'api'])('stop the start if one has the same path, under prefix "%s"', (prefix) => {
    const configure = (app) => app.setGlobalPrefix(prefix);
    return expect(start({ controllers: [ClashingController], configure })).rejects.toThrow(
      /basePath.*GET \/users\/me in ClashingController/,
    );
  });

  it('may have the same path once basePath is set', async () => {
    const host = await start({ controllers: [ClashingController], settings: { basePath: '/id' } });
    const user = await host.signUp();
    expect((await user.copy(host.url).get('/users/me')).body).toEqual({ mine: true });
    expect((await user.get('/users/me')).body.userId).toBe(user.userId);
  });

  it('may be versioned by a header that Monban does not ask for', async () => {
    const versioning = { type: VersioningType.HEADER, header: 'version', defaultVersion: '2' };
    const host = await start({ configure: (app) => app.enableVersioning(versioning) });
    expect(await outcome((await host.signUp()).get('/probe', { version: '2' }))).toBe('200');
  });
});

describe('an Express app that had its parsers before Nest was given it', () => {
  const start = useHosts();

  it('signs users in with JSON, and still refuses a form', async () => {
    const adapter = new ADAPTERS.express(express().use(express.json(), express.urlencoded()));
    const host = await start({
      create: (root) => NestFactory.create(root, adapter, { logger: false }),
    });
    const user = await host.signUp();
    expect(await outcome(user.post('/auth/login', 'a=b'))).toBe('415 unsupported_media_type');
    expect(await outcome(user.post('/auth/logout'))).toBe('204');
  });
});
