import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { MetricsModule } from '../../src/metrics/index.js';
import { METHODS, outcome, succeeded, until, useServers } from '../support/index.js';
import { openGate } from '../support/tcp-gate.js';

const start = useServers();
const listenerOf = (monban) => monban.app.get(MetricsModule).server;
const urlOf = (monban) => `http://127.0.0.1:${listenerOf(monban).address().port}`;

/** Each series, written with its labels, and its value. */
async function scrape(monban) {
  const response = await fetch(`${urlOf(monban)}/metrics`);
  expect(response.status).toBe(200);
  const lines = (await response.text()).matchAll(/^(\w.*) (\S+)$/gm);
  return Object.fromEntries([...lines].map(([, series, value]) => [series, Number(value)]));
}

const requests = (method, route, status) =>
  `monban_http_request_duration_seconds_count{method="${method}",route="${route}",status="${status}"}`;

describe('metrics', () => {
  it('are off by default, and once on are served on loopback and never on the public port', async () => {
    const monban = await start();
    expect(listenerOf(monban)).toBeUndefined();

    await monban.restart({ 'metrics.port': 0 });
    const listener = listenerOf(monban);
    expect(listener.address().address).toBe('127.0.0.1');
    expect(await outcome(monban.client().get('/metrics'))).toBe('404 not_found');
    expect((await fetch(`${urlOf(monban)}/auth/health`)).status).toBe(404);
    await expect(start({ 'metrics.port': listener.address().port })).rejects.toThrow(
      /metrics\.port .* is in use/,
    );

    await monban.restart();
    expect(listener.listening).toBe(false);
  });

  it.each(METHODS)('count requests and events, in no words of the caller (%s)', async (method) => {
    const monban = await start({ 'auth.method': method, 'metrics.port': 0, basePath: '/id' });
    const user = await monban.signUp();
    const word = randomUUID();
    await Promise.all([
      user.get('/users/me'),
      user.get(`/users/me/?q=${word}`),
      user.delete(`/users/me/sessions/${word}`),
      user.get(`/${word}`),
      user.get(`/ui/${word}`),
      monban.client().login(user.email, word),
    ]);
    const figures = await scrape(monban);

    expect(figures).toMatchObject({
      [requests('GET', '/id/users/me', 200)]: 2,
      [requests('DELETE', '/id/users/me/sessions/:id', 404)]: 1,
      [requests('GET', 'other', 404)]: 1,
      [requests('POST', '/id/auth/login', 401)]: 1,
      'monban_audit_events_total{type="login",outcome="failure"}': 1,
      'monban_password_hashes{state="waiting"}': 0,
      monban_database_up: 1,
    });
    expect(figures['monban_database_pool{state="idle"}']).toBeGreaterThan(0);
    expect(figures.process_resident_memory_bytes).toBeGreaterThan(0);
    expect(Object.keys(figures).join()).toContain('route="/id/ui/*"');
    expect(Object.keys(figures).join()).not.toContain(word);
  });

  it('show mail and audit events piling up, and draining', async () => {
    const monban = await start();
    const smtp = await openGate(monban.inbox.url);
    await monban.restart({ 'metrics.port': 0, 'smtp.url': smtp.url, 'audit.sealInterval': '1h' });
    smtp.cut();
    const { email } = await monban.signUp();
    await succeeded(monban.client().post('/auth/otp/request', { email, purpose: 'LOGIN' }));

    await until(async () => (await scrape(monban)).monban_mail_retried > 0);
    const figures = await scrape(monban);
    expect(figures.monban_mail_waiting).toBeGreaterThan(0);
    expect(figures.monban_audit_unsealed_events).toBeGreaterThan(0);
    expect(figures.monban_audit_unsealed_age_seconds).toBeGreaterThan(0);

    smtp.restore();
    await monban.restart({ 'audit.sealInterval': '1s' });
    await until(async () => {
      const now = await scrape(monban);
      return now.monban_mail_waiting === 0 && now.monban_audit_unsealed_events === 0;
    });
    smtp.close();
  });
});

describe('liveness and readiness', () => {
  it.each(['cut', 'stall'])(
    'without its database an instance is alive and scraped, but not ready (%s)',
    async (fault) => {
      const monban = await start({ 'metrics.port': 0, 'database.timeout': 2 });
      const gate = await openGate(monban.db.url);
      await monban.restart({ 'database.url': gate.url });
      const probe = (name) => outcome(monban.client().get(`/auth/health/${name}`));
      expect(await scrape(monban)).toHaveProperty('monban_mail_waiting');

      gate[fault]();
      const [figures, ...probes] = await Promise.all([
        scrape(monban),
        probe('live'),
        probe('ready'),
      ]);
      gate.restore();

      expect(probes).toEqual(['200', '503 unavailable']);
      expect(figures.monban_database_up).toBe(0);
      expect(figures).not.toHaveProperty('monban_mail_waiting');
      await until(async () => (await probe('ready')) === '200');
      await until(async () => (await scrape(monban)).monban_database_up === 1);
      gate.close();
    },
  );

  it('an instance that is stopping is not ready', async () => {
    const monban = await start();
    const server = monban.app.getHttpServer();
    const accepted = once(server, 'connection');
    const socket = connect(server.address().port, '127.0.0.1').setEncoding('utf8');
    socket.write('GET /auth/health/ready HTTP/1.1\r\nHost: localhost\r\n');
    const [serverSide] = await accepted;
    await until(() => serverSide.bytesRead > 0);

    const restarted = monban.restart();
    await until(() => !server.listening);
    socket.write('\r\n');
    const [answer] = await once(socket, 'data');
    socket.destroy();
    await restarted;

    expect(answer).toMatch(/^HTTP\/1\.1 503 /);
  });
});
