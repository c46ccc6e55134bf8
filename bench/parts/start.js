import { populate, serve } from '../monban.js';
import { under } from '../report.js';
import { median } from '../rounds.js';

/** From starting the process to its first healthy answer, on a migrated database. */
export async function* start(rig, plan) {
  const population = await populate(rig, plan.users);
  await rig.pin();

  const times = [];
  while (times.length < plan.rounds) {
    const began = performance.now();
    const { url, stop } = await serve(rig, population);
    const health = await fetch(`${url}/auth/health`);
    times.push(performance.now() - began);
    if (!health.ok) throw new Error(`Not ready: ${await health.text()}`);
    await stop();
  }
  yield under(2000, 'Time to ready', median(times), ' ms');
}
