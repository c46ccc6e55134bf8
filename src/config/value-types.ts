import { z } from 'zod';

// Each type also accepts its spelling as text, because the environment holds nothing else.

function reading<In, Out>(expected: string, read: (value: unknown) => Out | undefined) {
  return z.custom<In>().transform((value, context) => {
    const result = read(value);
    if (result !== undefined) return result;
    context.addIssue({ code: 'custom', message: `must be ${expected}` });
    return z.NEVER;
  });
}

const spelled = (value: unknown): string =>
  ['string', 'number', 'boolean'].includes(typeof value) ? String(value).trim().toLowerCase() : '';

export const text = () => z.string('must be text; put it in quotes').min(1, 'must not be empty');

export const oneOf = <const T extends readonly string[]>(choices: T) =>
  reading<T[number], T[number]>(`one of ${choices.join(', ')}`, (value) =>
    choices.find((choice) => choice.toLowerCase() === spelled(value)),
  );

export const flag = () =>
  reading<boolean, boolean>('true or false', (value) => {
    if (/^(true|yes|on|1)$/.test(spelled(value))) return true;
    return /^(false|no|off|0)$/.test(spelled(value)) ? false : undefined;
  });

/** The default ceiling is PostgreSQL's `integer`. */
export const integer = (min: number, max = 2 ** 31 - 1) =>
  reading<number, number>(`a whole number from ${min} to ${max}`, (value) => {
    const number = /^\d+$/.test(spelled(value)) ? Number(value) : NaN;
    return number >= min && number <= max ? number : undefined;
  });

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };
const LONGEST_DURATION = 20 * 365 * 86_400;

/** A length of time, resolved to seconds. */
export const duration = ({ min = 1 } = {}) =>
  reading<number | string, number>(
    `seconds or a time such as 30s, 15m, 12h or 14d, from ${min}s to 20 years`,
    (value) => {
      const [, amount, unit = ''] = /^(\d+) ?([smhd]?)$/.exec(spelled(value)) ?? [];
      const seconds = Number(amount) * (SECONDS_IN[unit] ?? NaN);
      return seconds >= min && seconds <= LONGEST_DURATION ? seconds : undefined;
    },
  );

function parseJson(value: string): unknown {
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** A structured value; as text, JSON. */
export const structured = <T extends z.ZodType>(type: T) =>
  z.preprocess((value: z.input<T>) => (typeof value === 'string' ? parseJson(value) : value), type);

/** A list; as text, separated by commas or written in JSON. */
export const listOf = <T extends z.ZodType>(item: T) =>
  z.preprocess(
    (value: readonly z.input<T>[] | string) => {
      if (typeof value !== 'string') return value;
      if (value.startsWith('[')) return parseJson(value);
      return value
        .split(',')
        .map((part) => part.trim())
        .filter(Boolean);
    },
    z.array(item, 'must be a list'),
  );

export const url = (...schemes: string[]) =>
  reading<string, string>(
    `a URL that starts with ${schemes.join(':// or ')}://, with any # / ? % in its password percent-encoded`,
    (value) => {
      if (typeof value !== 'string') return undefined;
      // A socket URL such as postgres://user@/db?host=/run has no host, which `URL` insists on.
      const parsed = URL.parse(value.replace('@/', '@localhost/'));
      return parsed && schemes.includes(parsed.protocol.slice(0, -1)) ? value : undefined;
    },
  );

/** Scheme, host and port, as a browser writes them in the `Origin` header. */
export const origin = (hint = '') =>
  reading<string, string>(`an origin such as https://app.example.com${hint}`, (value) => {
    const parsed = typeof value === 'string' && !value.includes('*') ? URL.parse(value) : null;
    const isBare =
      parsed && /^https?:$/.test(parsed.protocol) && parsed.href === `${parsed.origin}/`;
    return isBare ? parsed.origin : undefined;
  });

/** A URL path with a leading slash and no trailing one; the root is the empty string. */
export const pathPrefix = () =>
  reading<string, string>('a path such as /identity', (value) => {
    if (typeof value !== 'string') return undefined;
    const segments = value.split('/').filter(Boolean);
    const isPlain = segments.every((segment) => /^\w[\w.~-]*$/.test(segment));
    return isPlain ? segments.map((segment) => `/${segment}`).join('') : undefined;
  });

/** A group of settings. An unknown key is an error, and an absent group takes its defaults. */
export const section = <Shape extends z.ZodRawShape>(shape: Shape) => {
  const group = z.strictObject(shape, 'must be a group of settings');
  return group.prefault({} as z.input<typeof group>);
};
