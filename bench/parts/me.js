import { measure } from '../load.js';
import { populate, startMonban } from '../monban.js';
import { startBare, startBetterAuth, startOidcProvider } from '../peers/index.js';
import { residentMegabytes } from '../processes.js';
import { atLeast, figure, under } from '../report.js';
import { ratesOf } from '../rounds.js';

/** `GET /users/me` under each auth method, against the peers. */
export async function* me(rig, plan) {
  const [jwt, session, betterAuth, cached, oidc] = await Promise.all([
    populate(rig, plan.users, 'jwt').then((users) => startMonban(rig, users)),
    populate(rig, plan.users, 'session').then((users) => startMonban(rig, users)),
    startBetterAuth(rig, plan.users, { cookieCache: false }),
    startBetterAuth(rig, plan.users, { cookieCache: true }),
    startOidcProvider(rig, plan.users),
  ]);
  const bare = await startBare(rig, jwt);
  const names = new Map([
    [jwt.me, 'Monban, jwt'],
    [session.me, 'Monban, session'],
    [betterAuth, 'Better Auth'],
    [cached, 'Better Auth, cookie cache'],
    [oidc.userinfo, 'oidc-provider'],
    [bare, 'node:http'],
  ]);
  const loads = [...names.keys()];
  await rig.pin();

  const rates = await ratesOf(loads, plan);
  const rateOf = (load) => rates[loads.indexOf(load)];
  for (const [load, name] of names) yield figure(name, rateOf(load), ' /s');

  for (const { method, me } of [jwt, session]) {
    const against = (peer) => [`${method} against ${names.get(peer)}`, rateOf(me) / rateOf(peer)];
    yield atLeast(15, ...against(betterAuth), '×');
    yield figure(...against(cached), '×');
    yield atLeast(3, ...against(oidc.userinfo), '×');
    yield atLeast(30, `${method} against node:http`, (100 * rateOf(me)) / rateOf(bare), '%');
  }

  // Read straight after a load, since an idle process gives memory back.
  for (const { method, me, pid } of [jwt, session]) {
    await measure(me, plan);
    yield under(200, `Memory after load, ${method}`, residentMegabytes(pid), ' MB');
  }

  for (const [load, name] of names) {
    const { median, p99 } = await measure(load, { connections: 1, seconds: plan.seconds / 2 });
    yield figure(`One connection, median: ${name}`, median, ' ms');
    yield figure(`One connection, 99th percentile: ${name}`, p99, ' ms');
  }
}
