import fc from 'fast-check';

/** JSON as text, for what `JSON.stringify` cannot write. */
class Literal {
  constructor(public json) {}
}

export function toJson(value) {
  if (value instanceof Literal) return value.json;
  if (Array.isArray(value)) return `[${value.map(toJson)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const given = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return `{${given.map(([key, inner]) => `${JSON.stringify(key)}:${toJson(inner)}`)}}`;
}

export const toText = (value) => (typeof value === 'string' ? value : toJson(value));

// prettier-ignore
const ODD_TEXT = [
  '\0', '\ud800', '\udfff', '\x01', '\x1b[2J', '\x7f', '\x85', '\r\n', '\t', ' ', '\u2028', '\u202e',
  '\u2066', '\u200b', '\ufeff', '\uffff', '\u{10ffff}', '\u0301', 'İ', 'ß', '\ufdfa', '１', '😀', 'é',
  "'", '"', '\\', '\\u0000', '%', '%00', '_', '$1', '{{x}}', '<b>', ',', ';', '.', '..', '/', '=', '*',
];

// prettier-ignore
const ODD_WORDS = [
  '', '__proto__', 'constructor', 'prototype', 'toString', 'valueOf', 'length', 'null', 'NaN', '-1',
  '0', '1e309', '1.5', '2147483648', '9223372036854775808', '0000-01-01', '9999-12-31T23:59:59-23:59',
  '2030-02-30', '1000-01-01', '00000000-0000-0000-0000-000000000000', '::1%lo', 'a.b.c', 'e30.e30.',
];

const oddText = fc.constantFrom(...ODD_TEXT);
const oddWord = fc.constantFrom(...ODD_WORDS);

const wrongValue = fc.oneof(
  oddWord,
  fc.constantFrom(undefined, null, true, false, 0, -1, 0.5, 2 ** 31, 2 ** 53, [], {}, [null], [[]]),
  fc.constantFrom('1e999', '-0', '1e-999', '9'.repeat(400)).map((json) => new Literal(json)),
  fc.string({ unit: 'binary' }),
  fc.jsonValue({ maxDepth: 2 }),
);

/** A change to a valid value, which prints as its name and arguments when a test fails. */
const change = (name, parts, apply) =>
  fc.tuple(...parts).map((given) => ({
    apply: (value) => apply(value, ...given),
    [fc.toStringMethod]: () => `${name}(${JSON.stringify(given)})`,
  }));

/** An address keeps its origin, so that nothing here can send the server to another host. */
function splice(value, at, removed, added) {
  const [, origin = '', rest] = /^(https?:\/\/[^/]+\/)?(.*)$/s.exec(toText(value));
  const index = at % (rest.length + 1);
  return origin + rest.slice(0, index) + added + rest.slice(index + removed);
}

const place = fc.nat(2000);
const inserted = (text) =>
  change('insert', [place, text], (value, at, added) => splice(value, at, 0, added));

/** Tokens, cookies and cursors hold JSON in base64url. This changes a value inside it. */
function reencode(value, at, inner) {
  const parts = toText(value).split('.');
  const index = at % Math.min(parts.length, 2);
  let content;
  try {
    content = JSON.parse(Buffer.from(parts[index], 'base64url').toString());
  } catch {
    content = parts[index];
  }
  const changed = toJson(applyWithin(content, at >> 1, inner));
  return parts.with(index, Buffer.from(changed).toString('base64url')).join('.');
}

const replaced = change('replace', [wrongValue], (_, value) => value);

export const damage = fc.oneof(
  { weight: 3, arbitrary: inserted(oddText) },
  { weight: 3, arbitrary: replaced },
  change('cut', [place, fc.constantFrom(1, 5000)], (value, at, n) => splice(value, at, n, '')),
  change('overwrite', [place], (value, at) => splice(value, at, 1, 'A')),
  change('wrap', [], (value) => [value, value]),
  change('addKey', [fc.oneof(oddWord, oddText), wrongValue], (value, key, inner) => ({
    ...(typeof value === 'object' && value),
    [key]: inner,
  })),
  change('nest', [fc.constantFrom(8, 100, 10_000), fc.boolean()], (_, depth, isList) => {
    const [open, close] = isList ? '[]' : ['{"a":', '}'];
    return new Literal(`${open.repeat(depth)}1${close.repeat(depth)}`);
  }),
  change(
    'inflate',
    [fc.constantFrom(64, 250, 3000, 12_000, 70_000), fc.oneof(fc.constant('a'), oddText)],
    (value, size, unit) => splice(value, 1, 0, unit.repeat(size / unit.length)),
  ),
  change('reencode', [place, fc.oneof(replaced, inserted(oddText))], reencode),
);

/** PostgreSQL refuses NUL wherever it turns up, so every field gets one whatever the seed. */
export const [WITH_NUL] = fc.sample(inserted(fc.constant('\0')), { seed: 1, numRuns: 1 });

/** Changes the value itself or, as `choice` has it, something inside it. */
export function applyWithin(value, choice, change) {
  const isPlain = typeof value === 'object' && value !== null && !(value instanceof Literal);
  const keys = isPlain ? Object.keys(value) : [];
  const key = keys[choice % (keys.length + 1)];
  if (key === undefined) return change.apply(value);
  const inner = applyWithin(value[key], Math.floor(choice / (keys.length + 1)), change);
  return Array.isArray(value) ? value.with(Number(key), inner) : { ...value, [key]: inner };
}
