import { request } from 'node:http';
import fc from 'fast-check';
import { applyWithin, damage, toJson, toText, WITH_NUL } from './damage.js';
import { sampleOf } from './operations.js';

// prettier-ignore
const HEADERS = [
  'accept', 'accept-language', 'content-type', 'content-encoding', 'cookie', 'dpop', 'origin',
  'referer', 'user-agent', 'last-event-id', 'x-csrf-token', 'x-forwarded-for', 'x-forwarded-host',
  'x-request-id', 'x-tenant-id',
];
const HANG = 20_000;

const namedPlaces = ({ path, properties }) => [
  ...Object.keys(properties).map((name) => ['fields', name]),
  ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ['params', name]),
];

/** Where a request is damaged, and how. Routes with more fields get more of it there. */
export function faultsOf(operation) {
  const named = namedPlaces(operation);
  const place = fc.oneof(
    ...named.map((each) => fc.constant(each)),
    fc.constantFrom(['fields'], ['query'], ['bytes']),
    fc.constantFrom(...HEADERS).map((name) => ['headers', name]),
    fc.constantFrom(['headers', 'authorization'], ['cookies']),
  );
  return {
    fault: fc.record({ place, choice: fc.nat(), change: damage }, { noNullPrototype: true }),
    examples: named.map((each) => [{ place: each, choice: 0, change: WITH_NUL }]),
  };
}

/** As UTF-8, except that half a surrogate pair becomes bytes that are not. */
const escaped = (value) =>
  toText(value).replace(/[^\w-]/gu, (character) =>
    character.isWellFormed() ? encodeURIComponent(character) : '%ED%A0%80',
  );

function toForm(fields) {
  if (fields?.constructor !== Object) return escaped(fields);
  return Object.entries(fields)
    .flatMap(([name, value]) => [value ?? []].flat().map((v) => `${escaped(name)}=${escaped(v)}`))
    .join('&');
}

/** HTTP has no way to send a control character in a header, so those go escaped. */
const toHeader = (value) =>
  Buffer.from(toText(value).replace(/(?![\t\x80-\x9f])\p{Cc}/gu, escaped)).toString('latin1');

/** The scene's valid request as it goes on the wire, with the fault if there is one. */
export function requestOf({ method, path, type, properties }, scene, fault?) {
  const { caller, params, fields, headers, known } = scene;
  const fill = (values) => path.replace(/\{(\w+)\}/g, (_, name) => escaped(values[name]));
  const jar = caller.jar.getCookiesSync(caller.url + fill(params));
  const parts = {
    params,
    fields,
    cookies: Object.fromEntries(jar.map(({ key, value }) => [key, value])),
    headers: {
      authorization: caller.accessToken && `Bearer ${caller.accessToken}`,
      'x-csrf-token': caller.cookie('XSRF-TOKEN'),
      'content-type': type,
      ...headers,
    },
  };

  const [part, given] = fault?.place ?? [];
  const spoil = (value) => applyWithin(value, fault.choice, fault.change);
  const cookieNames = Object.keys(parts.cookies);
  const name =
    part === 'cookies' ? (cookieNames[fault.choice % cookieNames.length] ?? 'monban_sso') : given;
  if (name) {
    const schema = (part === 'fields' && properties[name]) || {};
    parts[part] = {
      ...parts[part],
      [name]: spoil(parts[part][name] ?? sampleOf(schema, name, known)),
    };
  } else if (part === 'fields') {
    parts.fields = spoil(fields);
  }

  const encoded = type === 'application/json' ? toJson(parts.fields) : toForm(parts.fields);
  const query = [!type && encoded, part === 'query' && toForm(spoil({ extra: 'value' }))];
  const body = type ? encoded : undefined;
  const cookie = Object.entries(parts.cookies).map(([key, value]) => `${key}=${toText(value)}`);
  const all = Object.entries({ cookie: cookie.join('; ') || undefined, ...parts.headers });
  return {
    method,
    path: `${fill(parts.params)}?${query.filter(Boolean).join('&')}`,
    headers: Object.fromEntries(
      all.filter(([, value]) => value !== undefined).map(([key, value]) => [key, toHeader(value)]),
    ),
    body: part === 'bytes' ? toText(spoil(body ?? '{}')) : body,
  };
}

/** Sends it as it is, where other clients would tidy it. Of an event stream, only the head is read. */
export function send(url, { body = '', headers, ...target }) {
  const bytes = Buffer.from(body);
  const options = {
    ...target,
    headers: { ...headers, ...(body && { 'content-length': bytes.length }) },
    agent: false,
    maxHeaderSize: 1 << 20,
    signal: AbortSignal.timeout(HANG),
  };
  return new Promise((resolve, reject) => {
    const call = request(url, options, (response) => {
      const { statusCode: status, headers } = response;
      const answer = { status, location: headers.location ?? '', text: '' };
      response.on('data', (chunk) => (answer.text += chunk));
      response.on('end', () => resolve(answer)).on('error', reject);
      if (!headers['content-type']?.startsWith('text/event-stream')) return;
      resolve(answer);
      call.destroy();
    });
    call.on('error', reject).end(bytes);
  });
}
