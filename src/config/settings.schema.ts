import proxyAddr from 'proxy-addr';
import { z } from 'zod';
import { authSchema } from './auth.schema.js';
import { federationSchema } from './federation.schema.js';
import { plansSchema } from './plans.schema.js';
import {
  duration,
  flag,
  integer,
  listOf,
  oneOf,
  origin,
  pathPrefix,
  section,
  text,
  url,
} from './value-types.js';

function areAddressRanges(ranges: string[]): boolean {
  try {
    proxyAddr.compile(ranges);
    return true;
  } catch {
    return false;
  }
}

/** A count of proxies, or their addresses. `true` is one proxy: trusting all would trust the caller. */
const trustProxy = z.union(
  [
    integer(0, 32),
    flag().transform(Number),
    listOf(text()).refine(areAddressRanges, { abort: true }),
  ],
  'must be the number of proxies, or a list of their addresses such as 10.0.0.0/8 or loopback',
);

/** The host is plain, because it is written into the pages' Content-Security-Policy. */
const LOGO = /^(https:\/\/[a-z0-9.-]+(:\d+)?\/|\/(?![/\\])|data:image\/)\S+$/i;

export const settingsSchema = z.strictObject({
  port: integer(0, 65_535).default(3000),
  host: text().optional(),
  publicUrl: origin('; a path goes in basePath').optional(),
  basePath: pathPrefix().default(''),
  dataDir: text().default('.monban'),
  database: section({
    url: url('postgres', 'postgresql').optional(),
    poolSize: integer(2, 1000).default(10),
    timeout: duration().prefault('5s'),
    transactionPooling: flag().default(false),
    preparedStatements: flag().optional(),
  }),
  admin: section({
    email: text().optional(),
    password: text().optional(),
  }),
  auth: authSchema,
  plans: plansSchema,
  federation: federationSchema,
  smtp: section({
    url: url('smtp', 'smtps').optional(),
    from: text().optional(),
  }),
  mail: section({
    templatesDir: text().optional(),
    linkBase: url('https', 'http').optional(),
  }),
  brand: section({
    name: text().max(64, 'must be at most 64 characters').default('Monban'),
    color: text()
      .regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as "#4338ca"')
      .default('#4338ca'),
    logo: text()
      .regex(LOGO, 'must be an https address, a path such as /logo.svg, or a data:image address')
      .refine((logo) => URL.canParse(logo, 'https://localhost'), 'must be a valid address')
      .optional(),
  }),
  ui: section({
    enabled: flag().default(true),
    authorizePage: url('https', 'http').optional(),
  }),
  audit: section({
    retention: duration({ min: 0 }).prefault('365d'),
    sealInterval: duration().prefault('5s'),
  }),
  housekeeping: section({
    interval: duration().prefault('10m'),
  }),
  trustProxy: trustProxy.default(0),
  cors: section({
    origins: listOf(origin()).default([]),
  }),
  rateLimit: section({
    enabled: flag().default(true),
    failuresPerAddress: integer(1).default(50),
    guestRequests: integer(1).default(60),
    requestsPerAddress: integer(1).default(60),
  }),
  metrics: section({
    port: integer(0, 65_535).optional(),
    host: text().default('127.0.0.1'),
  }),
  log: section({
    level: oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
    requests: flag().default(false),
  }),
});

/** The settings as a host app or `monban.yaml` gives them. Every one is optional. */
export type MonbanOptions = z.input<typeof settingsSchema>;
export type Settings = z.output<typeof settingsSchema>;
