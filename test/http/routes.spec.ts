import { randomUUID } from 'node:crypto';
import { OwnRoutes } from '../../src/http/index.js';
import { ADMIN_ROUTES } from '../admin/routes.js';
import { FEDERATION_ROUTES } from '../federation/routes.js';
import { MFA_BODIES, MFA_ROUTES } from '../mfa/routes.js';
import { CODE_ROUTES } from '../otp/routes.js';
import { METHODS, useMonban } from '../support/index.js';
import { OIDC_ROUTES } from './oidc-routes.js';

/** Every route, with the lowest kind of caller that the guard lets through. */
const ROUTES = {
  'GET /.well-known/jwks.json': 'anonymous',
  'GET /auth/csrf': 'anonymous',
  'GET /auth/health': 'anonymous',
  'GET /auth/health/live': 'anonymous',
  'GET /auth/health/ready': 'anonymous',
  'GET /docs': 'anonymous',
  'GET /docs/start.js': 'anonymous',
  'GET /docs/swagger-ui-bundle.js': 'anonymous',
  'GET /docs/swagger-ui.css': 'anonymous',
  'GET /openapi.json': 'anonymous',
  'POST /auth/login': 'anonymous',
  'POST /auth/logout': 'anonymous',
  'POST /auth/refresh': 'anonymous',

  'GET /auth/me': 'viewer',
  'POST /auth/switch-tenant': 'viewer',
  'GET /users/me': 'viewer',
  'PATCH /users/me': 'viewer',
  'GET /users/me/licenses': 'viewer',
  'GET /users/me/tenants': 'viewer',
  'GET /users/me/sessions': 'viewer',
  'DELETE /users/me/sessions/:id': 'viewer',
  'POST /users/me/logout-all': 'viewer',
  'PUT /users/me/password': 'viewer',

  'GET /admin/keys': 'system admin',
  'POST /admin/keys/rotate': 'system admin',
  'DELETE /admin/keys/:kid': 'system admin',

  ...CODE_ROUTES,
  ...MFA_ROUTES,
  ...ADMIN_ROUTES,
  ...FEDERATION_ROUTES,
  ...OIDC_ROUTES,
};

describe.each(METHODS)('every route (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const callers = {};

  beforeAll(async () => {
    const owner = await monban.signUp();
    const inTenant =
      ({ email }) =>
      () =>
        monban.signIn(email, { tenantId: owner.tenantId });
    callers.anonymous = () => monban.client();
    callers.viewer = inTenant(await monban.member(owner.tenantId, 'ROLE_VIEWER'));
    callers.user = inTenant(await monban.member(owner.tenantId, 'ROLE_USER'));
    callers['tenant admin'] = inTenant(owner);
    callers['system admin'] = () => monban.admin();
  });

  it('is in the table', () => {
    const served = monban.app.get(OwnRoutes).all.map(({ method, path }) => `${method} ${path}`);
    expect(served.sort()).toEqual(Object.keys(ROUTES).sort());
  });

  it.each(Object.entries(ROUTES))('%s is for %s and above', async (route, lowest) => {
    const [verb, path] = route.replace(/:\w+/g, randomUUID()).split(' ');
    const kinds = Object.keys(callers);
    const admitted = [];
    for (const kind of kinds) {
      const { status, body } = await (await callers[kind]()).send(verb, path, MFA_BODIES[route]);
      expect(status).toBeLessThan(500);
      if (body.code !== (kind === 'anonymous' ? 'unauthenticated' : 'forbidden'))
        admitted.push(kind);
    }
    expect(admitted).toEqual(kinds.slice(kinds.indexOf(lowest)));
  });

  it('is in the OpenAPI document, with a summary and who may call it', async () => {
    const { paths } = (await monban.client().get('/openapi.json')).body;
    const documented = Object.entries(paths).flatMap(([path, operations]) =>
      Object.entries(operations).map(([verb, { summary, security }]) => [
        `${verb.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`,
        { hasSummary: Boolean(summary), security },
      ]),
    );
    const expected = Object.entries(ROUTES)
      .filter(([route]) => !/^OPTIONS| \/(docs|openapi)/.test(route))
      .map(([route, lowest]) => [
        route,
        { hasSummary: true, security: lowest === 'anonymous' ? [] : [{ [method]: [] }] },
      ]);

    expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(expected));
  });

  it('has the choices and limits of its query parameters in the OpenAPI document', async () => {
    const { paths } = (await monban.client().get('/openapi.json')).body;
    const named = (name) =>
      paths['/admin/audit'].get.parameters.filter((each) => each.name === name);

    expect(named('outcome')).toMatchObject([
      { in: 'query', required: false, schema: { type: 'string', enum: ['success', 'failure'] } },
    ]);
    expect(named('limit')).toMatchObject([{ schema: { type: 'integer', minimum: 1 } }]);
    expect(named('tenantId')).toMatchObject([{ schema: { type: 'string', format: 'uuid' } }]);
  });
});
