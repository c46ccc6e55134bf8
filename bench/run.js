// Monban against its peers and its targets. docs/performance.md has the method.
import { cpus } from 'node:os';
import { Argument, program } from 'commander';
import { flood } from './parts/flood.js';
import { login } from './parts/login.js';
import { me } from './parts/me.js';
import { refresh } from './parts/refresh.js';
import { scale } from './parts/scale.js';
import { soak } from './parts/soak.js';
import { start } from './parts/start.js';
import { installPeers } from './peers/install.js';
import { canPin } from './processes.js';
import { printHeading, printRow } from './report.js';
import { Rig } from './rig.js';

/** Each part yields the rows of its table. */
const PARTS = { me, refresh, login, flood, start, scale, soak };

const FULL = {
  users: 1000,
  connections: 32,
  rounds: 3,
  seconds: 3,
  warmUp: 5,
  secondsInMinute: 60,
  scale: { sessions: 1000, small: 10_000, large: 1_000_000 },
};
const QUICK = {
  users: 100,
  connections: 4,
  rounds: 1,
  seconds: 1,
  warmUp: 1,
  secondsInMinute: 1,
  scale: { sessions: 100, small: 1000, large: 10_000 },
};

program
  .name('npm run bench --')
  .addArgument(new Argument('[parts...]', 'all but soak, if none').choices(Object.keys(PARTS)))
  .option('--quick', 'a short run that shows only that the benchmark works')
  .parse();
const { quick } = program.opts();
const chosen = program.args.length
  ? program.args
  : Object.keys(PARTS).filter((name) => name !== 'soak');

const peers = installPeers();
console.log(`${cpus()[0].model}, Node ${process.version}, ${canPin ? 'pinned' : 'not pinned'}`);
console.log(peers.join(', '));
if (quick) console.log('A quick run: too short and too small for its figures to count.');

const rig = await Rig.open();
try {
  for (const name of chosen) {
    printHeading(name);
    for await (const row of PARTS[name](rig, quick ? QUICK : FULL)) {
      printRow(row);
      if (row.isMet === false) process.exitCode = 1;
    }
    await rig.endPart();
  }
} finally {
  await rig.close();
}
