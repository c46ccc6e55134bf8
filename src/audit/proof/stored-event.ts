import { createHmac, hash } from 'node:crypto';
import { join, raw, sql } from '../../database/index.js';

/** What erasure may rewrite, with `details.deviceId`. None of it enters the chain. */
export const PERSONAL_COLUMNS = {
  maskedEmail: 'masked_email',
  emailHash: 'email_hash',
  addressOwnerId: 'address_owner_id',
  maskedIp: 'masked_ip',
  ipHash: 'ip_hash',
  userAgent: 'user_agent',
};

export const DETAILS_WITHOUT_DEVICE = `
  CASE jsonb_typeof(e.details) WHEN 'object' THEN e.details - 'deviceId' ELSE e.details END`;

// Stored seals depend on these two lists and their order.
const PERSONAL = { ...PERSONAL_COLUMNS, deviceId: `e.details -> 'deviceId'` };
const LASTING = {
  id: 'id',
  at: 'round(extract(epoch FROM e.at), 6)',
  type: 'type',
  outcome: 'outcome',
  reason: 'reason',
  userId: 'user_id',
  actorId: 'actor_id',
  tenantId: 'tenant_id',
  sessionId: 'session_id',
  authMethod: 'auth_method',
  requestId: 'request_id',
  details: DETAILS_WITHOUT_DEVICE,
};

export type PersonalFields = Record<keyof typeof PERSONAL, string | null>;

/** A whole row, as text that no setting of the connection affects and no number type rounds. */
export type StoredEvent = PersonalFields &
  Record<keyof typeof LASTING, string | null> & { id: string; at: string };

export const EVENT_COLUMNS = join(
  Object.entries({ ...LASTING, ...PERSONAL }).map(
    ([field, expression]) => sql`(${raw(expression)})::text AS "${raw(field)}"`,
  ),
);

const LASTING_FIELDS = Object.keys(LASTING) as (keyof StoredEvent)[];
const PERSONAL_FIELDS = Object.keys(PERSONAL) as (keyof StoredEvent)[];

/** The hash of what never changes in an event. This is what its seal holds. */
export const fingerprintOf = (event: StoredEvent): string =>
  hash('sha256', JSON.stringify(LASTING_FIELDS.map((field) => event[field])), 'base64url');

/** The seal that an event is under, and its key. */
export interface Cover {
  key: Buffer;
  mac: string;
}

/** 132 bits. There is one to an event, and a forger has no way to try guesses. */
const TAG_LENGTH = 22;

const tagFor = ({ key, mac }: Cover, fields: unknown[]) =>
  createHmac('sha256', key)
    .update(JSON.stringify([mac, ...fields]))
    .digest('base64url')
    .slice(0, TAG_LENGTH);

/**
 * Vouches for an event as it is now, personal fields included. It lies outside the chain, so that
 * erasure can replace it, and no hash of an erased value is left to test guesses against.
 */
export const tagOf = (cover: Cover, event: StoredEvent, fingerprint = fingerprintOf(event)) =>
  tagFor(cover, ['stored', fingerprint, ...PERSONAL_FIELDS.map((field) => event[field])]);

/** Vouches that it was retention that removed an event. */
export const expiryTagOf = (cover: Cover, id: string, fingerprint: string): string =>
  tagFor(cover, ['expired', id, fingerprint]);
