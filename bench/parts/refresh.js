import { measure } from '../load.js';
import { populate, startMonban } from '../monban.js';
import { startOidcProvider } from '../peers/index.js';
import { residentMegabytes } from '../processes.js';
import { atLeast, figure, under } from '../report.js';
import { ratesOf } from '../rounds.js';

/** Refresh with rotation and audit, against oidc-provider's with rotation. */
export async function* refresh(rig, plan) {
  const monban = await startMonban(rig, await populate(rig, plan.users));
  const peer = await startOidcProvider(rig, plan.users);
  await rig.pin();

  const [theirs, ours] = await ratesOf([peer.refresh, monban.refresh], plan);
  yield figure('Monban', ours, ' /s');
  yield figure('oidc-provider', theirs, ' /s');
  yield atLeast(2, 'Monban against oidc-provider', ours / theirs, '×');
  yield under(200, 'Memory after load', residentMegabytes(monban.pid), ' MB');

  for (const [name, { refresh }] of Object.entries({ Monban: monban, 'oidc-provider': peer })) {
    const { median, p99 } = await measure(refresh, { connections: 1, seconds: plan.seconds / 2 });
    yield figure(`One connection, median: ${name}`, median, ' ms');
    yield figure(`One connection, 99th percentile: ${name}`, p99, ' ms');
  }
}
