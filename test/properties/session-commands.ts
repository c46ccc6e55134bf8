import fc from 'fast-check';
import { outcomeOf, until } from '../support/index.js';
import { REFRESH_REFUSALS, SessionModel } from './session-model.js';

// A holder is a client with the model's view of it. Calls go through copies of the client, so a
// holder never changes, and every credential that was ever issued can be presented again.

function keep(model, device, holder) {
  model.holders.push(holder);
  if (device !== undefined) model.devices[device] = holder;
}

export async function signIn(model, { monban, emails, tenants }, device, user) {
  const client = await monban.signIn(emails[user], { tenantId: tenants[user] });
  const session = new SessionModel(model.rules, user, user);
  keep(model, device, { client, session, credential: session.credential() });
}

const refreshTokenOf = (client) => client.cookie('monban_refresh');

async function refresh(model, { tenants }, holder, { byCookie, device }) {
  const { session } = holder;
  const client = holder.client.copy();
  const rule = session.refresh(holder.credential);
  model.rulesSeen.add(rule);
  const refreshToken = byCookie ? undefined : refreshTokenOf(client);
  const response = await client.post('/auth/refresh', { refreshToken });
  expect(outcomeOf(response)).toBe(REFRESH_REFUSALS[rule] ?? '200');
  if (!response.ok) return;

  expect([client.sessionId, client.tenantId]).toEqual([
    holder.client.sessionId,
    tenants[session.tenant],
  ]);
  if (model.rules.rotates) {
    const alike = model.holders.filter(
      (each) => refreshTokenOf(each.client) === refreshTokenOf(client),
    );
    const expected = model.holders.filter((each) => each.credential.token === session.current);
    expect(alike.length).toBe(expected.length);
  }
  keep(model, device, { client, session, credential: session.credential() });
}

/** Calls a guarded route. Resolves to the client that called, if the call succeeded. */
async function guarded({ monban }, holder, expected, ...request) {
  const client = holder.client.copy();
  const refusal = holder.session.use(holder.credential);
  const response = await client.send(...request);
  expect(outcomeOf(response)).toBe(refusal ?? expected);

  // Delivery is written after the answer, and not at all if the call has ended the session by then.
  const due = `SELECT FROM monban.sessions
    WHERE id = $1 AND delivered_counter < $2 AND ended_at IS NULL`;
  const { delivered } = holder.session;
  if (!refusal && delivered > 0)
    await until(async () => !(await monban.db.query(due, client.sessionId, delivered)).length);
  return response.ok && { client, body: response.body };
}

export async function use(real, holder) {
  const { session, credential } = holder;
  const { body } = await guarded(real, holder, '200', 'GET', '/auth/me');
  if (!body) return;
  expect(body.user.email).toBe(real.emails[session.user]);
  expect(body.currentTenant.tenantId).toBe(real.tenants[session.tenantOf(credential)]);
}

/** The first user belongs to both tenants, and the second to the second only. */
async function switchTenant(model, real, device, tenant) {
  const holder = model.devices[device];
  const { session, credential } = holder;
  const expected = tenant >= session.user ? '200' : '403 forbidden';
  const request = ['POST', '/auth/switch-tenant', { tenantId: real.tenants[tenant] }];
  const { client } = await guarded(real, holder, expected, ...request);
  if (!client) return;
  expect(client.tenantId).toBe(real.tenants[tenant]);
  session.tenant = tenant;
  keep(model, device, { client, session, credential: { ...credential, tenant } });
}

async function logOut({ devices }, _, device) {
  expect(outcomeOf(await devices[device].client.copy().post('/auth/logout'))).toBe('204');
  devices[device].session.isLive = false;
}

async function logOutAll({ devices, holders }, real, device) {
  if (!(await guarded(real, devices[device], '200', 'POST', '/users/me/logout-all'))) return;
  const { user } = devices[device].session;
  for (const { session } of holders) if (session.user === user) session.isLive = false;
}

async function outwaitGrace({ holders }, { monban }) {
  await monban.db.query(
    `UPDATE monban.sessions SET rotations = (
       SELECT jsonb_agg(jsonb_build_array(r->0, (r->>1)::float - 86400) ORDER BY n)
       FROM jsonb_array_elements(rotations) WITH ORDINALITY AS each(r, n))
     WHERE id = ANY($1) AND jsonb_array_length(rotations) > 0`,
    holders.map(({ client }) => client.sessionId),
  );
  for (const { session } of holders) session.withinGrace.clear();
}

const command = (name, parts, run) =>
  fc.tuple(...parts).map((given) => ({
    check: () => true,
    run: (model, real) => run(model, real, ...given),
    toString: () => `${name}(${given})`,
  }));

export const DEVICES = 3;
const [device, either, byCookie] = [fc.nat(DEVICES - 1), fc.nat(1), fc.boolean()];
const earlier = ({ holders }, back) => holders.at(-1 - (back % holders.length));
const often = (weight, arbitrary) => ({ weight, arbitrary });

/** What ends a session is rare, so that sessions live long enough to have a history. */
export const COMMAND = fc.oneof(
  often(3, command('signIn', [device, either], signIn)),
  often(
    5,
    command('refresh', [device, byCookie], (model, real, device, byCookie) =>
      refresh(model, real, model.devices[device], { byCookie, device }),
    ),
  ),
  often(
    4,
    command('refreshAndLoseAnswer', [device, byCookie], (model, real, device, byCookie) =>
      refresh(model, real, model.devices[device], { byCookie }),
    ),
  ),
  often(
    3,
    command('replayRefresh', [fc.nat(8), byCookie], (model, real, back, byCookie) =>
      refresh(model, real, earlier(model, back), { byCookie }),
    ),
  ),
  often(
    3,
    command('use', [fc.nat(8)], (model, real, back) => use(real, earlier(model, back))),
  ),
  often(3, command('switchTenant', [device, either], switchTenant)),
  often(4, command('outwaitGrace', [], outwaitGrace)),
  command('logOut', [device], logOut),
  command('logOutAll', [device], logOutAll),
);
