import { randomUUID } from 'node:crypto';
import { OwnRoutes } from '../../src/http/index.js';
import { METHODS, newEmail, succeeded } from '../support/index.js';
import { invite, useAdministration } from './support.js';

const CALLERS = ['anonymous', 'viewer', 'user', 'admin', 'admin of another', 'system admin'];

// The statuses for those callers, when the route names something of the first admin's tenant.
const forSystemAdmins = (status) => [401, 403, 403, 403, 403, status];
const forItsAdmins = (status) => [401, 403, 403, status, 404, status];
const forAnyAdmin = [401, 403, 403, 200, 200, 200];

const license = ({ tenantId }) => ({
  subjectType: 'TENANT',
  subjectId: tenantId,
  applicationId: 'notes',
  tier: 'basic',
});

const machine = () => ({ grant_types: ['client_credentials'] });
const api = () => ({ identifier: randomUUID() });

const TABLE = [
  ['GET /admin/users', forAnyAdmin],
  ['POST /admin/users', forSystemAdmins(201), () => ({ email: newEmail() })],
  ['GET /admin/users/:id', forItsAdmins(200)],
  ['PATCH /admin/users/:id', forSystemAdmins(200), () => ({ displayName: 'Changed' })],
  ['DELETE /admin/users/:id', forSystemAdmins(204)],
  ['POST /admin/users/:id/unlock', forSystemAdmins(204)],
  ['GET /admin/users/:id/factors', forSystemAdmins(200)],
  ['DELETE /admin/users/:id/factors', forSystemAdmins(204)],
  ['POST /admin/users/:id/logout-all', forItsAdmins(200)],
  ['GET /admin/tenants', forAnyAdmin],
  ['POST /admin/tenants', forSystemAdmins(201), () => ({ tenantName: 'New' })],
  ['GET /admin/tenants/:id', forItsAdmins(200)],
  ['PATCH /admin/tenants/:id', forItsAdmins(200), () => ({ tenantName: 'Changed' })],
  ['DELETE /admin/tenants/:id', forSystemAdmins(204)],
  ['GET /admin/tenants/:id/members', forItsAdmins(200)],
  ['PUT /admin/tenants/:id/members/:userId', forItsAdmins(200), () => ({ role: 'ROLE_VIEWER' })],
  ['DELETE /admin/tenants/:id/members/:userId', forItsAdmins(204)],
  ['GET /admin/tenants/:id/invitations', forItsAdmins(200)],
  ['POST /admin/tenants/:id/invitations', forItsAdmins(201), () => ({ email: newEmail() })],
  ['DELETE /admin/tenants/:id/invitations/:invitationId', forItsAdmins(204)],
  ['GET /admin/licenses', forSystemAdmins(200)],
  ['POST /admin/licenses', forSystemAdmins(201), license],
  ['DELETE /admin/licenses/:id', forSystemAdmins(204)],
  ['GET /admin/audit', forAnyAdmin],
  ['GET /admin/audit/stats', forAnyAdmin],
  ['GET /admin/keys', forSystemAdmins(200)],
  ['POST /admin/keys/rotate', forSystemAdmins(200)],
  ['DELETE /admin/keys/:kid', forSystemAdmins(204)],
  ['GET /admin/clients', forSystemAdmins(200)],
  ['POST /admin/clients', forSystemAdmins(201), machine],
  ['GET /admin/clients/:id', forSystemAdmins(200)],
  ['PATCH /admin/clients/:id', forSystemAdmins(200), () => ({ client_name: 'Changed' })],
  ['POST /admin/clients/:id/secret', forSystemAdmins(200)],
  ['DELETE /admin/clients/:id', forSystemAdmins(204)],
  ['GET /admin/apis', forSystemAdmins(200)],
  ['POST /admin/apis', forSystemAdmins(201), api],
  ['GET /admin/apis/:id', forSystemAdmins(200)],
  ['PATCH /admin/apis/:id', forSystemAdmins(200), () => ({ name: 'Changed' })],
  ['DELETE /admin/apis/:id', forSystemAdmins(204)],
].map(([route, statuses, bodyFor]) => ({ route, statuses, bodyFor }));

describe.each(METHODS)('who may administer (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method, 'plans.free.limits.maxUsers': 20 });

  /** A path to things that exist, made anew for each call because the last may have deleted them. */
  async function pathTo(template, admin) {
    const { root } = monban;
    const member = async () => (await monban.member(admin.tenantId)).userId;
    const makers = {
      'users/:id': member,
      'members/:userId': member,
      'tenants/:id': () => admin.tenantId,
      'invitations/:invitationId': async () => (await succeeded(invite(admin))).id,
      'licenses/:id': async () =>
        (await succeeded(root.post('/admin/licenses', license(admin)))).id,
      'clients/:id': async () =>
        (await succeeded(root.post('/admin/clients', machine()))).client_id,
      'apis/:id': async () => (await succeeded(root.post('/admin/apis', api()))).id,
      'keys/:kid': async () =>
        (await succeeded(root.get('/admin/keys'))).find(({ status }) => status === 'next').kid,
    };
    let path = template;
    for (const [part] of template.matchAll(/\w+\/:\w+/g))
      path = path.replace(/:\w+/, await makers[part]());
    return path;
  }

  it('has every /admin route in the table', () => {
    const served = monban.app.get(OwnRoutes).all.filter(({ path }) => path.startsWith('/admin'));
    expect(served.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(
      TABLE.map(({ route }) => route).sort(),
    );
  });

  it.each(TABLE)('$route', async ({ route, statuses, bodyFor }) => {
    const [verb, template] = route.split(' ');
    const admin = await monban.signUp();
    const viewer = await monban.member(admin.tenantId, 'ROLE_VIEWER');
    const user = await monban.member(admin.tenantId, 'ROLE_USER');
    const clients = [monban.client(), viewer, user, admin, await monban.signUp(), monban.root];

    const answered = [];
    for (const client of clients) {
      answered.push(
        (await client.send(verb, await pathTo(template, admin), bodyFor?.(admin))).status,
      );
    }
    const byCaller = (list) => Object.fromEntries(CALLERS.map((name, i) => [name, list[i]]));
    expect(byCaller(answered)).toEqual(byCaller(statuses));
  });

  it.each(TABLE.filter(({ route }) => route.includes(':')))(
    '$route tells an outsider nothing about what exists',
    async ({ route, bodyFor }) => {
      const [verb, template] = route.split(' ');
      const [admin, outsider] = [await monban.signUp(), await monban.signUp()];
      const call = (client, path) =>
        client.send(verb, path, bodyFor?.(admin), { 'x-request-id': 'same' });
      const nowhere = template.replace(/:\w+/g, randomUUID());

      expect((await call(outsider, await pathTo(template, admin))).body).toEqual(
        (await call(outsider, nowhere)).body,
      );
      expect((await call(monban.root, nowhere)).status).toBe(404);
    },
  );

  it('keeps an admin of two tenants to the current one', async () => {
    const [admin, other] = [await monban.signUp(), await monban.signUp()];
    await monban.join(admin, other.tenantId, 'ROLE_TENANT_ADMIN');
    const statuses = async (...ids) =>
      Promise.all(ids.map(async (id) => (await admin.get(`/admin/tenants/${id}`)).status));
    const own = admin.tenantId;

    expect(await statuses(own, other.tenantId)).toEqual([200, 404]);
    await admin.post('/auth/switch-tenant', { tenantId: other.tenantId });
    expect(await statuses(own, other.tenantId)).toEqual([404, 200]);
  });

  it('does not reach another tenant’s invitation or member through one’s own path', async () => {
    const [admin, other] = [await monban.signUp(), await monban.signUp()];
    const { id } = await succeeded(invite(other));
    const own = `/admin/tenants/${admin.tenantId}`;

    expect((await admin.delete(`${own}/invitations/${id}`)).status).toBe(404);
    expect((await admin.delete(`${own}/members/${other.userId}`)).status).toBe(404);
    expect((await admin.put(`${own}/members/${other.userId}`, { role: 'ROLE_USER' })).status).toBe(
      404,
    );
  });
});
