import { expecting, inTurn } from '../calls.js';
import { encodeRequest, measure } from '../load.js';
import { populate, prepareSignIns, startMonban } from '../monban.js';
import { residentMegabytes } from '../processes.js';
import { figure, under } from '../report.js';
import { median } from '../rounds.js';

const MINUTES = 10;

/** Always with the user's newest token, so that whatever remembers tokens fills up. */
function reading(path, { url, users }) {
  const nextUser = inTurn(users);
  const next = () => {
    const { userId, headers } = nextUser();
    return expecting(userId, encodeRequest('GET', path, headers));
  };
  return { url, next };
}

/** Resident memory through ten minutes of mixed traffic. */
export async function* soak(rig, { users, secondsInMinute: seconds }) {
  const monban = await startMonban(rig, await populate(rig, users));
  const mix = [
    [reading('/users/me', monban), 19],
    [reading('/auth/me', monban), 4],
    [monban.refresh, 8],
    [await prepareSignIns(monban), 1],
  ];
  await rig.pin();

  const sizes = [];
  while (sizes.length < MINUTES) {
    const results = await Promise.all(
      mix.map(([load, connections]) => measure(load, { connections, seconds })),
    );
    sizes.push(residentMegabytes(monban.pid));
    const rate = Math.round(results.reduce((sum, { rate }) => sum + rate, 0));
    yield figure(`After ${sizes.length * seconds} s, at ${rate} /s`, sizes.at(-1), ' MB');
  }

  // The first two readings are left out, while the heap and the caches reach their size.
  const growth = median(sizes.slice(-3)) / median(sizes.slice(2, 5)) - 1;
  yield under(200, 'Largest', Math.max(...sizes), ' MB');
  yield under(5, 'Growth from readings 3-5 to readings 8-10', 100 * growth, '%');
}
