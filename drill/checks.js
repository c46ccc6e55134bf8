// Compares Monban with the ledger, while no traffic runs.
import { enterCode, PASSWORD, readProfile, refresh, tryRevoked } from './actions.js';
import { Device } from './device.js';
import { monban } from './instance.js';
import { until } from './until.js';

/** An outbox with nothing left to send has delivered every code, or lost it. */
export async function checkMail(site, { skipWaits }) {
  const { postgres, ledger, mailbox } = site;
  // A mail that was being sent at a crash is left alone for a minute.
  if (skipWaits) await postgres.query('UPDATE monban.mail_outbox SET due_at = now()');
  const waiting = ledger.accounts.filter(({ awaitedCode }) => awaitedCode);
  const isSettled = async () =>
    waiting.every((account) => mailbox.codeFor(account)) ||
    (await postgres.query('SELECT FROM monban.mail_outbox WHERE expires_at > now()')).length === 0;
  await until('the outbox to empty', isSettled, 500);

  for (const account of waiting) {
    if (mailbox.codeFor(account)) await enterCode(site, account);
    else ledger.count('lostMail', `${account.email}: ${account.awaitedCode}`);
  }
}

export async function checkAccounts(site) {
  const { ledger, admin, instances } = site;
  for (const account of ledger.accounts) {
    const { email, userId } = account;
    const answer = await admin.call(`GET /admin/users/${userId}`);
    if (answer.status === 404) ledger.count('lostWrite', `${email}: the account is gone`);
    else if (ledger.expectSuccess(answer, admin.name)) ledger.expectProfile(account, answer.body);

    for (const device of account.devices) {
      for (const instance of instances) await readProfile(site, account, device, { instance });
      await refresh(site, account, device);
    }
    for (const device of account.revoked) await tryRevoked(site, device);
    if (account.isActive) continue;
    const body = { email, password: PASSWORD };
    ledger.expectRefusal(await new Device(site, email).call('POST /auth/login', { body }), email);
  }
}

export async function checkEvents({ postgres, ledger }) {
  const rows = await postgres.query(
    `SELECT type || ' ' || request_id AS name FROM monban.audit_events WHERE outcome = 'success'`,
  );
  const recorded = new Set(rows.map(({ name }) => name));
  for (const { type, requestId } of ledger.writes) {
    if (!recorded.has(`${type} ${requestId}`)) ledger.count('lostEvent', `${type} ${requestId}`);
  }
}

export async function allSealed({ postgres }) {
  const sealed = `
    SELECT WHERE (SELECT max(last_id) FROM monban.audit_seals) >= (SELECT max(id) FROM monban.audit_events)`;
  await until('the audit log to be sealed', async () => (await postgres.query(sealed)).length, 250);
}

/** Resolves to what `monban audit verify` said. */
export async function checkAuditChain(site) {
  await allSealed(site);
  const command = monban(['audit', 'verify'], site.env);
  if ((await command.ended) !== 0) site.ledger.count('brokenChain', command.output.trim());
  return command.output.split('\n').slice(0, 2).join(' ').replace(/\s+/g, ' ');
}
