import { addCrowd } from '../crowd.js';
import { populate, startMonban } from '../monban.js';
import { atLeast, figure, under } from '../report.js';
import { median, ratesOf } from '../rounds.js';

const TRIES = 5;
const count = (number) => number.toLocaleString('en');

/** Each list, and whether it must find anything. */
const listsOf = (tenantId) => [
  ['/admin/users', true],
  ['/admin/users?q=old', true],
  ['/admin/users?q=user', true],
  ['/admin/users?q=nobody', false],
  ['/admin/tenants', true],
  ['/admin/tenants?q=old', true],
  ['/admin/tenants?q=tenant', true],
  ['/admin/tenants?q=nobody', false],
  [`/admin/tenants/${tenantId}/members`, true],
  [`/admin/tenants/${tenantId}/members?q=old`, true],
  [`/admin/tenants/${tenantId}/members?q=nobody`, false],
  ['/admin/licenses', true],
  ['/admin/licenses?applicationId=notes', true],
  ['/admin/licenses?subjectType=USER', false],
  [`/admin/licenses?subjectId=${tenantId}`, true],
  ['/admin/audit', true],
];

/** The median time of a few calls. `callOf(i)` gives `{ path, accepts }` and options for fetch. */
async function timeOf({ url, admin }, callOf) {
  const times = [];
  while (times.length < TRIES) {
    const { path, accepts, ...options } = callOf(times.length);
    const began = performance.now();
    const response = await fetch(url + path, { headers: admin.headers, ...options });
    const body = await response.json();
    times.push(performance.now() - began);
    if (!response.ok || !accepts(body)) throw new Error(`${path}: ${JSON.stringify(body)}`);
  }
  return median(times);
}

async function* administration(monban, tenantId) {
  for (const [path, finds] of listsOf(tenantId)) {
    const accepts = ({ items }) => Boolean(items.length) === finds;
    const time = await timeOf(monban, () => ({ path, accepts }));
    yield under(50, `GET ${path.replace(tenantId, '{id}')}`, time, ' ms');
  }
  const time = await timeOf(monban, (i) => ({
    method: 'POST',
    path: `/admin/users/${monban.users[i].userId}/logout-all`,
    accepts: ({ revoked }) => revoked === 1,
  }));
  yield under(50, 'POST /admin/users/{id}/logout-all', time, ' ms');
}

/** The same sessions in a small database and in a large one. */
export async function* scale(rig, plan) {
  const { sessions, small, large } = plan.scale;
  const startWith = async (size) => {
    const population = await populate(rig, sessions);
    const tenantId = await addCrowd(population, size);
    return { ...(await startMonban(rig, population)), tenantId };
  };
  const [few, many] = [await startWith(small), await startWith(large)];
  await rig.pin();

  yield figure('Distinct sessions in the load', sessions, '');
  for (const work of ['me', 'refresh']) {
    const [before, after] = await ratesOf([few[work], many[work]], plan);
    yield figure(`${work}, ${count(small)} users and sessions`, before, ' /s');
    yield figure(`${work}, ${count(large)} users and sessions`, after, ' /s');
    yield atLeast(80, `${work}, rate kept`, (100 * after) / before, '%');
  }
  yield* administration(many, many.tenantId);
}
