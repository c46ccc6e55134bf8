import { measure } from '../load.js';
import { populate, prepareSignIns, startMonban } from '../monban.js';
import { atLeast, figure } from '../report.js';
import { median } from '../rounds.js';

/** `GET /users/me` during a flood of sign-ins, with nothing pinned. */
export async function* flood(rig, plan) {
  const monban = await startMonban(rig, await populate(rig, plan.users), { pinned: false });
  const signIns = await prepareSignIns(monban);
  const { connections } = plan;
  await measure(monban.me, { connections, seconds: plan.warmUp });

  const rounds = [];
  while (rounds.length < plan.rounds) {
    const quiet = await measure(monban.me, plan);
    const over = new AbortController();
    const [flooded] = await Promise.all([
      measure(monban.me, plan).finally(() => over.abort()),
      measure(signIns, { connections, signal: over.signal }),
    ]);
    rounds.push({ quiet, flooded });
  }

  const rateWhen = (state) => median(rounds.map((round) => round[state].rate));
  yield figure('Quiet', rateWhen('quiet'), ' /s');
  yield figure(`While ${connections} connections sign in`, rateWhen('flooded'), ' /s');
  yield atLeast(
    50,
    'Rate kept, with no error',
    (100 * rateWhen('flooded')) / rateWhen('quiet'),
    '%',
  );
}
