import { KeyAdminService } from '../admin/index.js';
import { announce } from '../log/index.js';
import { withServices } from './with-services.js';

export async function rotateKeys(): Promise<void> {
  const keys = await withServices((app) => app.get(KeyAdminService).rotate());
  const inForce = keys.filter(({ status }) => ['active', 'next', 'retired'].includes(status));
  announce(
    'Rotated the signing keys.',
    ...inForce.map(({ status, algorithm, kid }) => `  ${status.padEnd(8)} ${algorithm}  ${kid}`),
  );
}
