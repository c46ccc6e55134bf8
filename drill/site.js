import { randomBytes } from 'node:crypto';
import { accountOf, PASSWORD, signIn } from './actions.js';
import { Instance } from './instance.js';
import { Ledger } from './ledger.js';
import { Mailbox } from './mailbox.js';
import { startPgBouncer } from './pgbouncer.js';
import { Postgres } from './postgres.js';
import { Relay } from './relay.js';

const ADMIN_EMAIL = 'admin@example.com';

/** Two instances in production mode, started together on an empty database, and all around them. */
export async function openSite({ method, isPooled, graceSeconds }) {
  const postgres = await Postgres.create(`drill_${randomBytes(4).toString('hex')}`);
  const pgBouncer = isPooled ? await startPgBouncer(postgres.url) : undefined;
  const relay = await new Relay().start((pgBouncer ?? postgres).url);
  const mailbox = await new Mailbox().start();
  const env = {
    NODE_ENV: 'production',
    HOST: '127.0.0.1',
    PUBLIC_URL: 'https://id.example.com',
    DATABASE_URL: relay.url,
    DATABASE_TRANSACTION_POOLING: `${isPooled}`,
    SMTP_URL: `smtp://127.0.0.1:${mailbox.port}`,
    ADMIN_EMAIL,
    ADMIN_PASSWORD: PASSWORD,
    AUTH_METHOD: method,
    AUTH_SECRET: randomBytes(32).toString('hex'),
    AUTH_REFRESH_GRACE: `${graceSeconds}`,
    AUTH_PASSWORD_COST: '10',
    AUDIT_SEAL_INTERVAL: '1s',
    LOG_LEVEL: 'warn',
    // Every client has the same address.
    RATE_LIMIT_ENABLED: 'false',
    // Nothing runs out during a round, however slow the machine.
    AUTH_JWT_ACCESS_TTL: '1h',
    AUTH_OTP_TTL: '1h',
    AUTH_OTP_RESEND_AFTER: '1h',
  };
  const instances = [new Instance(env), new Instance(env)];
  await Promise.all(instances.map((instance) => instance.start()));

  const site = { postgres, relay, mailbox, instances, env, graceSeconds, ledger: new Ledger() };
  site.admin = await signIn(site, accountOf(ADMIN_EMAIL));
  site.close = async () => {
    await Promise.all(instances.map((instance) => instance.kill()));
    relay.stop();
    await Promise.all([mailbox.stop(), pgBouncer?.stop()]);
  };
  return site;
}
