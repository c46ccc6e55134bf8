import * as fs from 'node:fs';
import { Module } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import pg from 'pg';
import { MonbanConfig } from '../../src/config/index.js';
import { MonbanModule } from '../../src/index.js';
import { startTestApp } from '../../src/testing/index.js';
import { createDatabase, METHODS } from '../support/index.js';
import { PROBES } from '../support/probe.controller.js';

const hostOn = (options, providers = []) => ({
  module: class AppModule {},
  imports: [MonbanModule.forRoot(options)],
  controllers: PROBES.controllers,
  providers: [...PROBES.providers, ...providers],
});

const statusOf = async (client, path, request?) => (await client.fetch(path, request)).status;

describe.each(METHODS)('monban/testing (%s)', (method) => {
  let app;
  beforeAll(async () => {
    const host = hostOn({ basePath: '/id', auth: { signup: 'closed' } });
    app = await startTestApp(host, { method, settings: { auth: { jwt: { claims: ['plan'] } } } });
  });
  afterAll(() => app.close());

  it('signs in a plain user by default, with the credential of the method', async () => {
    const user = await app.signIn();
    expect(user.auth.roles).toEqual(['ROLE_USER']);
    expect(user.auth.tokens === null).toBe(method === 'session');
    expect(await statusOf(user, '/probe', { method: 'POST', json: {} })).toBe(201);
    expect(await statusOf(user, '/probe/notes')).toBe(403);
    expect(await statusOf(app, '/probe')).toBe(401);
  });

  it('gives roles, licences and a plan, and lets a second user join the tenant', async () => {
    const admin = await app.signIn({
      roles: ['ROLE_SYSTEM_ADMIN'],
      licenses: [{ applicationId: 'notes', tier: 'professional', subjectType: 'TENANT' }],
      tenant: { plan: 'professional', limits: { maxUsers: 2 } },
    });
    expect(await statusOf(admin, '/probe/system-admin')).toBe(200);
    expect(admin.auth.currentTenant.limits.maxUsers).toBe(2);

    const viewer = await app.signIn({ roles: ['ROLE_VIEWER'], tenant: admin.tenantId });
    expect(await statusOf(viewer, '/probe/user')).toBe(403);
    expect(await statusOf(viewer, '/probe/notes-pro')).toBe(200);
    expect(await statusOf(viewer, '/probe/ai')).toBe(200);
  });

  it("lets the host have tables with the names of Monban's", async () => {
    const client = new pg.Client(app.databaseUrl);
    await client.connect();
    try {
      await client.query('CREATE TABLE users (nickname text)');
      expect((await client.query('SELECT FROM users')).rowCount).toBe(0);
    } finally {
      await client.end();
    }
  });

  it('follows a refresh and a logout', async () => {
    const user = await app.signIn({ licenses: ['notes'] });
    expect(await statusOf(user, '/id/auth/refresh', { method: 'POST' })).toBe(200);
    expect(await statusOf(user, '/probe/notes')).toBe(200);
    expect(await statusOf(user, '/id/auth/logout', { method: 'POST' })).toBe(204);
    expect(await statusOf(user, '/probe/notes')).toBe(401);
  });

  it('refuses a misspelt role, and a path that is not of the app', async () => {
    await expect(app.signIn({ roles: ['ADMIN'] })).rejects.toThrow('but got ADMIN');
    await expect(app.fetch('probe')).rejects.toThrow('Expected a path');
  });
});

describe('monban/testing beside a real database', () => {
  const outer = process.env.DATABASE_URL;
  let real;
  beforeAll(async () => {
    real = await createDatabase();
    process.env.DATABASE_URL = real.url;
  });
  afterAll(async () => {
    if (outer) process.env.DATABASE_URL = outer;
    else delete process.env.DATABASE_URL;
    await real.drop();
  });

  it('gives each app a database of its own, and leaves nothing behind', async () => {
    const own = { provide: 'URL', useFactory: () => process.env.DATABASE_URL };
    const host = hostOn({ database: { url: real.url }, smtp: { url: 'smtp://127.0.0.1:1' } }, [
      own,
    ]);
    const create = async (root) =>
      (await Test.createTestingModule({ imports: [root] }).compile()).createNestApplication(
        new FastifyAdapter(),
      );
    const apps = await Promise.all([startTestApp(host), startTestApp(host, { create })]);
    const configs = apps.map((app) => app.nest.get(MonbanConfig));
    try {
      for (const app of apps) {
        await app.signIn({ email: 'same@example.com' });
        expect(app.nest.get('URL')).toBe(app.databaseUrl);
      }
    } finally {
      for (const app of apps) await app.close();
    }
    expect(await real.query(`SELECT FROM pg_namespace WHERE nspname = 'monban'`)).toEqual([]);
    expect(process.env.DATABASE_URL).toBe(real.url);
    expect(configs.filter(({ smtp, dataDir }) => smtp.url || fs.existsSync(dataDir))).toEqual([]);
  });

  it('does not start an app that has read the real address already', async () => {
    const providers = [{ provide: 'OPTIONS', useValue: { url: process.env.DATABASE_URL } }];
    @Module({ imports: [hostOn({}), { module: class OrmModule {}, providers }] })
    class EagerModule {}
    await expect(startTestApp(EagerModule)).rejects.toThrow('OrmModule was given the real');
  });

  it('tidies up after a start that fails', async () => {
    const start = startTestApp(hostOn({ auth: { method: 'magic' } }), {
      create: (root) => Test.createTestingModule({ imports: [root] }).compile(),
    });
    await expect(start).rejects.toThrow('auth.method');
    expect(process.env.DATABASE_URL).toBe(real.url);
  });
});
