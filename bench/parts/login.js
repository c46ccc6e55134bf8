import { populate, prepareSignIns, startMonban } from '../monban.js';
import { startBcrypt } from '../peers/index.js';
import { atLeast, figure } from '../report.js';
import { ratesOf } from '../rounds.js';

/** Password sign-in, against bcrypt alone at the same cost. */
export async function* login(rig, plan) {
  const signIns = await prepareSignIns(await startMonban(rig, await populate(rig, plan.users)));
  const bcrypt = await startBcrypt(rig, signIns.cost);
  await rig.pin();

  // A turn lasts until every connection is answered, which takes several seconds by itself.
  const brief = { ...plan, seconds: 0, warmUp: plan.warmUp / 2, warmUpConnections: 1 };
  const [ours, raw] = await ratesOf([signIns, bcrypt], brief);
  yield figure('Monban', ours, ' /s');
  yield figure(`bcrypt, cost ${signIns.cost}`, raw, ' /s');
  yield atLeast(90, 'Monban against bcrypt', (100 * ours) / raw, '%');
}
