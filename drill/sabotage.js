import { setTimeout as sleep } from 'node:timers/promises';
import { logout, readProfile, requestCode, signUp, writeProfile } from './actions.js';
import { allSealed } from './checks.js';
import { expectQuick503, SLOW_MS } from './faults.js';

/** Does one harm for each counter, behind Monban's back. A counter that stays at zero is blind. */
export async function sabotage(site) {
  const { postgres, ledger, mailbox, relay, instances } = site;
  const victim = async (name) => {
    const account = await signUp(site, `${name}@example.com`);
    return [account, account.devices[0]];
  };

  const [editor, editorDevice] = await victim('lost-write');
  await writeProfile(site, editor, editorDevice);
  await postgres.query('UPDATE monban.users SET first_name = NULL WHERE id = $1', editor.userId);

  const { requestId } = ledger.writes.at(-1);
  await allSealed(site);
  await postgres.query('DELETE FROM monban.audit_events WHERE request_id = $1', requestId);

  const setEnd = 'UPDATE monban.sessions SET ended_at = $2, end_reason = $3 WHERE id = $1';
  const [leaver, leaverDevice] = await victim('revoked');
  await logout(site, leaver, leaverDevice);
  await postgres.query(setEnd, leaverDevice.sessionId, null, null);

  const [, stayerDevice] = await victim('signed-out');
  await postgres.query(setEnd, stayerDevice.sessionId, new Date(), 'logout');

  const [reader, readerDevice] = await victim('lost-mail');
  await mailbox.stop();
  await requestCode(site, reader);
  await postgres.query('DELETE FROM monban.mail_outbox');
  await mailbox.start();

  await postgres.query('ALTER TABLE monban.sessions RENAME TO hidden');
  await readProfile(site, reader, readerDevice);
  await postgres.query('ALTER TABLE monban.hidden RENAME TO sessions');

  relay.stall();
  instances[0].child.kill('SIGSTOP');
  const thaw = sleep(SLOW_MS + 500).then(() => instances[0].child.kill('SIGCONT'));
  await Promise.all([expectQuick503(site), thaw]);
  relay.resume();
}
