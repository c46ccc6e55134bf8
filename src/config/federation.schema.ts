import { z } from 'zod';
import { duration, flag, listOf, oneOf, section, text, url } from './value-types.js';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const DIRECTORY_ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Whoever can answer for these addresses can sign in as anyone. */
const trustedUrl = () =>
  url('https', 'http').refine(
    (value) => value.startsWith('https:') || LOOPBACK.includes(URL.parse(value)?.hostname ?? ''),
    'must be https, unless it is on this machine',
  );

const directoryId = () => text().regex(DIRECTORY_ID, "must be a directory's id, which is a UUID");

const common = {
  name: text().regex(
    /^[a-z0-9][a-z0-9_-]{0,63}$/i,
    'must be letters, digits, hyphens or underscores',
  ),
  label: text().optional(),
  clientId: text(),
  clientSecret: text().optional(),
  issuer: trustedUrl().optional(),
  jwksUri: trustedUrl().optional(),
  audiences: listOf(text()).default([]),
  scope: text().default('openid email profile'),
  clockTolerance: duration({ min: 0 }).prefault('5s'),
  maxTokenAge: duration().optional(),
  tenant: text().optional(),
  tenantClaim: text().optional(),
  tenants: listOf(text()).default([]),
  roleClaim: text().optional(),
  roleMap: z
    .record(z.string(), oneOf(['ROLE_VIEWER', 'ROLE_USER', 'ROLE_TENANT_ADMIN']))
    .optional(),
};

const provider = z
  .discriminatedUnion(
    'type',
    [
      z.strictObject({
        ...common,
        type: z.literal('cognito'),
        region: text().regex(/^[a-z]+(-[a-z]+)+-\d+$/, 'must be a region such as us-east-1'),
        userPoolId: text().regex(/^[\w-]+$/, "must be a pool's id such as us-east-1_AbC123"),
      }),
      z.strictObject({
        ...common,
        type: z.literal('entra'),
        tenantId: text().refine(
          (id) => id === 'organizations' || DIRECTORY_ID.test(id),
          "must be a directory's id, or organizations",
        ),
        allowedTenants: listOf(directoryId()).default([]),
      }),
      z.strictObject({ ...common, type: z.literal('oidc'), issuer: trustedUrl() }),
    ],
    'must be cognito, entra or oidc',
  )
  .refine(
    (each) =>
      each.type !== 'entra' || each.tenantId !== 'organizations' || each.allowedTenants.length > 0,
    'needs allowedTenants with organizations, or every directory could sign in',
  )
  .refine(
    ({ tenantClaim, tenants }) => !tenantClaim === (tenants.length === 0),
    'needs tenantClaim and tenants together',
  )
  .refine(
    ({ roleClaim, roleMap }) => !roleClaim === !roleMap,
    'needs roleClaim and roleMap together',
  )
  .transform((each) => ({ ...each, label: each.label ?? each.name }));

export type ProviderConfig = z.output<typeof provider>;

export const federationSchema = section({
  providers: listOf(provider)
    .refine(
      (all) => new Set(all.map(({ name }) => name)).size === all.length,
      'must each have a name of their own',
    )
    .default([]),
  localSignIn: flag().default(false),
});
