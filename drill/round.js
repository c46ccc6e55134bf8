import { checkAccounts, checkAuditChain, checkEvents, checkMail } from './checks.js';
import { FAULTS } from './faults.js';
import { COUNTERS } from './ledger.js';
import { sabotage } from './sabotage.js';
import { openSite } from './site.js';
import { Traffic } from './traffic.js';

const FINDINGS_SHOWN = 5;

const print = (label, text) => console.log(`  ${label.padEnd(32)}${text}`);

/** Runs one round and prints it. Resolves to its counts, in the order of `COUNTERS`. */
export async function runRound(plan) {
  console.log(`\n${plan.method}, ${plan.isPooled ? 'through PgBouncer' : 'direct'}`);
  const site = await openSite(plan);
  const { ledger } = site;
  const traffic = new Traffic(site, plan.seed);

  await traffic.run(plan.steps);
  if (plan.isSabotaged) await sabotage(site);
  else {
    for (const [name, fault] of Object.entries(FAULTS)) {
      print(name, (await traffic.run(plan.steps, (done) => fault(site, done))) ?? 'done');
    }
  }

  await checkMail(site, plan);
  await checkAccounts(site);
  await checkEvents(site);
  print('monban audit verify', await checkAuditChain(site));
  await site.close();

  print('acknowledged writes', ledger.writes.length);
  print('unanswered attempts', ledger.unanswered);
  return Object.entries(COUNTERS).map(([counter, label]) => {
    const findings = [...ledger.findings[counter]];
    print(label, findings.length);
    for (const finding of findings.slice(0, FINDINGS_SHOWN)) console.log(`      ${finding}`);
    return findings.length;
  });
}
