import { generateKeyPairSync } from 'node:crypto';
import { succeeded } from '../../support/index.js';

export const WEB_APP = { redirect_uris: ['http://127.0.0.1:4000/callback'] };

export const register = (root, metadata = {}) =>
  succeeded(root.post('/admin/clients', { ...WEB_APP, ...metadata }));

export const edit = (root, { client_id }, changes) =>
  root.patch(`/admin/clients/${client_id}`, changes);

export function keyPair(type = 'ec', options = { namedCurve: 'P-256' }) {
  const { publicKey, privateKey } = generateKeyPairSync(type, options);
  return [publicKey, privateKey].map((key) => key.export({ format: 'jwk' }));
}

export const eventsAbout = ({ db }, name, value) =>
  db.query(
    'SELECT type, actor_id, details FROM monban.audit_events WHERE details->>$1 = $2 ORDER BY id',
    ...[name, value],
  );
