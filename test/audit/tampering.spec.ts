import fc from 'fast-check';
import { useMonban } from '../support/index.js';
import { addEvents, backUp, BY_HAND, forgery, loseId, seal, sealsOf, verify } from './support.js';

/** The smallest change to a column of each type. */
const NUDGES = {
  bigint: (column) => `${column} + 1`,
  integer: (column) => `${column} + 1`,
  text: (column) => `coalesce(${column} || ' ', '')`,
  uuid: () => 'gen_random_uuid()',
  jsonb: (column) => `${column} || '{"n": 1.0}'`,
  'timestamp with time zone': (column, digits) => `${column} + interval '${10 ** -digits} s'`,
};

describe('tampering with a sealed log', () => {
  const monban = useMonban(BY_HAND);
  const gaps = [];
  let [seals, ids, eventChanges, sealChanges, restore] = [];

  async function changesTo(table, key) {
    const columns = await monban.db.query(
      `SELECT column_name AS name, data_type AS type, datetime_precision AS digits
       FROM information_schema.columns WHERE table_name = $1 AND column_name <> $2
       ORDER BY ordinal_position`,
      ...[table, key],
    );
    return columns.map(({ name, type, digits }) => `${name} = ${NUDGES[type](name, digits)}`);
  }

  beforeAll(async () => {
    for (let round = 0; round < 6; round++) {
      await monban.signUp();
      gaps.push(Number(await loseId(monban)));
      await addEvents(monban, 3);
      await seal(monban);
    }
    seals = await sealsOf(monban);
    const events = await monban.db.query('SELECT id FROM monban.audit_events ORDER BY id');
    ids = events.map(({ id }) => Number(id));
    eventChanges = await changesTo('audit_events', 'id');
    sealChanges = await changesTo('audit_seals', 'number');
    restore = await backUp(monban);
  });

  async function faultAfter(...statements) {
    for (const statement of statements) await monban.db.query(statement);
    await seal(monban);
    return (await verify(monban).finally(restore)).fault;
  }

  const change = (id, how) => `UPDATE monban.audit_events SET ${how} WHERE id = ${id}`;
  const remove = (id) => `DELETE FROM monban.audit_events WHERE id = ${id}`;
  const untag = (id) => `DELETE FROM monban.audit_tags WHERE event_id = ${id}`;
  const changeSeal = (n, how) => `UPDATE monban.audit_seals SET ${how} WHERE number = ${n}`;
  const sealOf = (id) => seals.find((each) => Number(each.last_id) >= id);

  it('is found in every column of an event, and named with its range', async () => {
    const id = gaps[2] + 1;
    const { first_id, last_id, first_at, last_at } = sealOf(id);
    const subtle = [
      'user_agent = NULL',
      `details = details - 'deviceId'`,
      `details = details || '{"deviceId": null}'`,
      `details = '7'`,
      `at = 'infinity'`,
    ];
    for (const how of [...eventChanges, ...subtle]) {
      expect([how, await faultAfter(change(id, how))]).toMatchObject([
        how,
        {
          problem: `Event ${id} was changed`,
          range: {
            firstId: first_id,
            lastId: last_id,
            firstAt: expect.closeTo(first_at / 1000, 3),
            lastAt: expect.closeTo(last_at / 1000, 3),
          },
        },
      ]);
    }
    expect(await faultAfter()).toBeUndefined();
  });

  it('is found in every column of a seal', async () => {
    const range = { firstId: seals[2].first_id, lastId: seals[2].last_id };
    for (const how of sealChanges) {
      expect([how, await faultAfter(changeSeal(3, how))]).toMatchObject([
        how,
        { problem: 'Seal 3 was changed or reordered', range },
      ]);
    }
  });

  it('is found before the first id', async () => {
    expect((await faultAfter(forgery(-5))).problem).toMatch(/^Event -5 was inserted/);
  });

  it('is always traced to the first range that it touched', async () => {
    const [id, gap] = [fc.constantFrom(...ids), fc.constantFrom(...gaps)];
    const number = fc.integer({ min: 1, max: seals.length });
    const onEvent = (target, ...statements) => ({ seal: sealOf(target).number, statements });
    const onSeal = (target, ...statements) => ({ seal: target, statements });
    const tampering = fc.oneof(
      fc.tuple(id, fc.constantFrom(...eventChanges)).map(([a, how]) => onEvent(a, change(a, how))),
      id.map((a) => onEvent(a, remove(a))),
      id.map((a) => onEvent(a, untag(a))),
      id.map((a) => onEvent(a, remove(a), untag(a))),
      gap.map((a) => onEvent(a, forgery(a))),
      gap.map((a) =>
        onEvent(
          a,
          change(a + 1, `id = ${a}`),
          `UPDATE monban.audit_tags SET event_id = ${a} WHERE event_id = ${a + 1}`,
        ),
      ),
      fc
        .tuple(number, fc.constantFrom(...sealChanges))
        .map(([n, how]) => onSeal(n, changeSeal(n, how))),
      number.map((n) => onSeal(n, `DELETE FROM monban.audit_seals WHERE number = ${n}`)),
      fc
        .uniqueArray(number, { minLength: 2, maxLength: 2 })
        .map(([n, m]) =>
          onSeal(
            Math.min(n, m),
            changeSeal(n, 'number = 99'),
            changeSeal(m, `number = ${n}`),
            changeSeal(99, `number = ${m}`),
          ),
        ),
    );
    const several = fc.uniqueArray(tampering, {
      minLength: 1,
      maxLength: 3,
      selector: (each) => each.seal,
    });

    await fc.assert(
      fc.asyncProperty(several, async (all) => {
        const first = seals[Math.min(...all.map((each) => each.seal)) - 1];
        const { range } = await faultAfter(...all.flatMap((each) => each.statements));
        expect(range.firstId).toBe(first.first_id);
        expect(Number(range.lastId)).toBeGreaterThanOrEqual(Number(first.last_id));
      }),
      { seed: 20261220, numRuns: 120 },
    );
  });
});
