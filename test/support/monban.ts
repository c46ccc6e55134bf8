import 'reflect-metadata';
import { createServer } from '../../src/cli/create-server.js';
import { loadConfig } from '../../src/config/index.js';
import { Client, newEmail, PASSWORD } from './client.js';
import { createDatabase } from './database.js';
import { Inbox } from './inbox.js';
import { succeeded } from './outcomes.js';
import { freePort } from './ports.js';
import { PROBES } from './probe.controller.js';

export const METHODS = ['jwt', 'session'];
export const ADMIN_EMAIL = 'root@example.com';
export const SECRET = 'a secret for tests that protects nothing';

/** Settings are written by their dotted names. Hashing is cheap and address limits are off. */
export const TEST_SETTINGS = {
  publicUrl: 'http://localhost:3000',
  'auth.secret': SECRET,
  'auth.password.cost': 4,
  'admin.email': ADMIN_EMAIL,
  'admin.password': PASSWORD,
  'rateLimit.enabled': false,
  'log.level': 'silent',
};

/** A server in this process, on a real port and a real database. */
export class Monban {
  app;
  url;
  db;
  settings;
  ownsDatabase;
  inbox;

  /** @param db another instance's database, to share it. */
  async start(settings = {}, db?) {
    this.ownsDatabase ??= !db;
    this.db = db ?? (await createDatabase());
    this.settings = settings;
    // Any instance may send a queued mail, so those on one database share an inbox.
    this.inbox = this.db.inbox ??= await new Inbox().start();
    const services = { 'database.url': this.db.url, 'smtp.url': this.inbox.url };
    const options = { ...TEST_SETTINGS, ...services, ...settings };
    const config = loadConfig({ options, env: {} });
    this.app = await createServer(config, PROBES);
    await this.app.listen(this.url ? new URL(this.url).port : await freePort(), '127.0.0.1');
    this.url = (await this.app.getUrl()) + config.basePath;
    return this;
  }

  /** On the same port and database. */
  async restart(changes = {}) {
    await this.app?.close();
    this.app = undefined;
    return this.start({ ...this.settings, ...changes }, this.db);
  }

  async stop() {
    await this.app?.close();
    if (this.ownsDatabase) await this.db.drop();
  }

  client(headers?) {
    return new Client(this.url, headers);
  }

  async signUp(fields = {}, headers?) {
    const client = this.client(headers);
    await succeeded(
      client.post('/auth/signup', { email: newEmail(), password: PASSWORD, ...fields }),
    );
    return client;
  }

  async signIn(email, more = {}) {
    const client = this.client();
    await succeeded(client.login(email, PASSWORD, more));
    return client;
  }

  admin() {
    return this.signIn(ADMIN_EMAIL);
  }

  async join(user, tenantId, role = 'ROLE_USER') {
    await this.db.query(
      `INSERT INTO monban.memberships (tenant_id, user_id, role) VALUES ($1, $2, $3)
       ON CONFLICT (tenant_id, user_id) DO UPDATE SET role = $3`,
      ...[tenantId, user.userId, role],
    );
  }

  /** A new user who is acting in the given tenant. They have a tenant of their own too. */
  async member(tenantId, role = 'ROLE_USER') {
    const user = await this.signUp();
    await this.join(user, tenantId, role);
    await succeeded(user.post('/auth/switch-tenant', { tenantId }));
    return user;
  }

  /** A user's audit rows of one type, oldest first. */
  events(user, type) {
    const events = 'SELECT * FROM monban.audit_events WHERE user_id = $1 AND type = $2 ORDER BY id';
    return this.db.query(events, user.userId, type);
  }
}

/** A server for the tests of the enclosing `describe`. */
export function useMonban(settings = {}) {
  const monban = new Monban();
  beforeAll(() => monban.start(settings));
  afterAll(() => monban.stop());
  return monban;
}

/** Returns a function that starts servers, each stopped when the test that started it ends. */
export function useServers(defaults = {}) {
  const started = [];
  afterEach(async () => {
    while (started.length > 0) await started.pop().stop();
  });
  return (settings = {}, db?) => {
    started.push(new Monban());
    return started.at(-1).start({ ...defaults, ...settings }, db);
  };
}
