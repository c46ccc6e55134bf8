// Faults under traffic, against a ledger of acknowledged writes. See docs/drill.md.
import { parseArgs } from 'node:util';
import { PGBOUNCER } from './pgbouncer.js';
import { runRound } from './round.js';
import { leave } from './workspace.js';

const FULL = { steps: 60, graceSeconds: 30, skipWaits: false };
const SHORT = { steps: 9, graceSeconds: 2, skipWaits: true };

const ROUNDS = {
  jwt: { method: 'jwt', isPooled: false },
  session: { method: 'session', isPooled: false },
  'jwt-pgbouncer': { method: 'jwt', isPooled: true },
  'session-pgbouncer': { method: 'session', isPooled: true },
};

function refuse(message) {
  console.error(message);
  leave(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    short: { type: 'boolean' },
    sabotage: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
  },
});
const names = positionals.length > 0 ? positionals : Object.keys(ROUNDS);
if (!names.every((name) => Object.hasOwn(ROUNDS, name))) {
  refuse(`The rounds are ${Object.keys(ROUNDS).join(', ')}.`);
}
if (!PGBOUNCER && names.some((name) => ROUNDS[name].isPooled)) {
  refuse('Install PgBouncer (apt-get install pgbouncer), or run: npm run drill -- jwt session');
}

const { seed, short, sabotage: isSabotaged } = values;
console.log(`Seed ${seed}`);
const counts = [];
for (const name of names) {
  const size = short || isSabotaged ? SHORT : FULL;
  counts.push(...(await runRound({ ...ROUNDS[name], ...size, seed, isSabotaged })));
}

const hasPassed = counts.every((count) => (isSabotaged ? count > 0 : count === 0));
const goal = isSabotaged ? 'every counter noticed the sabotage' : 'every counter is zero';
console.log(hasPassed ? `\nPassed: ${goal}.` : `\nFAILED: not ${goal}.`);
leave(hasPassed ? 0 : 1);
