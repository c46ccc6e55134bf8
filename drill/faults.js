// Each fault strikes, mends what it broke, and may return a remark. Monban gets no help to recover.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { refresh, requestCode, signUp } from './actions.js';
import { until } from './until.js';

/** `database.timeout`. Only a request that waits for the database takes so long, on any machine. */
export const SLOW_MS = 5000;

const healthIs = ({ instances, admin }, status) =>
  Promise.all(
    instances.map((instance) =>
      until(`health to be ${status}`, async () => {
        return (await admin.attempt('GET /auth/health', { instance })).status === status;
      }),
    ),
  );

/** Sends a good credential to each instance while the database is away. */
export async function expectQuick503({ instances, admin, ledger }) {
  let slowest = 0;
  for (const [index, instance] of instances.entries()) {
    for (const route of ['GET /users/me', 'GET /admin/users', 'GET /auth/health']) {
      const start = performance.now();
      const { outcome } = await admin.attempt(route, { instance });
      const ms = Math.ceil(performance.now() - start);
      const what = `instance ${index}, with no database: ${route}: ${outcome} in ${ms} ms`;
      if (outcome !== '503 unavailable') ledger.count('wrongAnswer', what);
      if (ms >= SLOW_MS) ledger.count('slowRefusal', what);
      slowest = Math.max(slowest, ms);
    }
  }
  return slowest;
}

async function outage(site, mend) {
  const start = performance.now();
  await healthIs(site, 503);
  const known = Math.ceil(performance.now() - start);
  const slowest = await expectQuick503(site);
  await mend();
  await healthIs(site, 200);
  return `first 503 after ${known} ms, then within ${slowest} ms`;
}

async function killInstance({ instances: [instance] }) {
  await instance.kill();
  await instance.start();
}

async function crashPostgres(site) {
  await site.postgres.crash();
  return outage(site, () => site.postgres.restart());
}

function stallConnections(site) {
  site.relay.stall();
  return outage(site, () => site.relay.resume());
}

async function stopSmtp(site, trafficDone) {
  await site.mailbox.stop();
  await requestCode(site, await signUp(site, 'no-smtp@example.com'));
  await trafficDone;
  await until('a mail to fail', () =>
    site.instances.some(({ child }) => child.output.includes('A mail was not sent')),
  );
  await site.mailbox.start();
}

/** Twice, so that the key in use at the end did not exist when the instances started. */
async function rotateKeys({ admin, instances, ledger }) {
  for (const instance of instances) {
    const answer = await admin.call('POST /admin/keys/rotate', { instance });
    if (ledger.expectSuccess(answer, admin.name, 'signedOut')) {
      ledger.acknowledge(answer, 'key_rotated');
    }
  }
}

async function loseRefreshAnswer(site) {
  const { relay, postgres, graceSeconds } = site;
  const account = await signUp(site, 'lost-answer@example.com');
  const [device] = account.devices;
  const requestId = randomUUID();
  const events = () =>
    postgres.query(
      'SELECT reason FROM monban.audit_events WHERE request_id = $1 ORDER BY id',
      requestId,
    );

  relay.stallOnCommitOf(requestId);
  const refreshed = refresh(site, account, device, { requestId });
  await until('the refresh to commit', () => relay.held);
  if ((await events()).length !== 1) throw new Error('The stall came before the commit');
  await Promise.all([healthIs(site, 503), sleep((graceSeconds + 1) * 1000)]);
  relay.resume();
  await refreshed;
  await healthIs(site, 200);

  const [, retry] = await events();
  return retry && `back in${retry.reason ? `, audited as ${retry.reason}` : ''}`;
}

export const FAULTS = {
  'kill -9 of an instance': killInstance,
  'PostgreSQL crashes': crashPostgres,
  'connections stall': stallConnections,
  'a refresh is never answered': loseRefreshAnswer,
  'SMTP stops': stopSmtp,
  'keys rotate': rotateKeys,
};
