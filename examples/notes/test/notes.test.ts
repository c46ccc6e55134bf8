import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { startTestApp, type TestApp, type TestClient } from 'monban/testing';
import { AppModule } from '../src/app.module.js';
import { createApp } from '../src/create-app.js';
import type { Note } from '../src/note-store.js';

const NOTES = '/apps/notes/api/notes';
const EXPORT = '/apps/notes/api/export';

const add = (user: TestClient, text: unknown) =>
  user.fetch(NOTES, { method: 'POST', json: { text } });
const remove = (user: TestClient, { id }: Note) =>
  user.fetch(`${NOTES}/${id}`, { method: 'DELETE' });
const list = async (user: TestClient) => (await user.fetch(NOTES)).json();

for (const method of ['jwt', 'session'] as const) {
  describe(`notes (${method})`, () => {
    let app: TestApp;
    before(async () => (app = await startTestApp(AppModule, { method, create: createApp })));
    after(() => app.close());

    it('need a sign-in', async () => {
      assert.equal((await app.fetch(NOTES)).status, 401);
    });

    it('stay in their tenant', async () => {
      const author = await app.signIn();
      const note = await (await add(author, 'Buy tea')).json();
      const colleague = await app.signIn({ tenant: author.tenantId });
      const stranger = await app.signIn({ roles: ['ROLE_TENANT_ADMIN'] });

      assert.deepEqual(await list(colleague), [note]);
      assert.deepEqual(await list(stranger), []);
      assert.equal((await remove(stranger, note)).status, 404);
    });

    it('must be text, and from more than a viewer', async () => {
      assert.equal((await add(await app.signIn(), 7)).status, 400);
      assert.equal((await add(await app.signIn({ roles: ['ROLE_VIEWER'] }), 'Hi')).status, 403);
    });

    it('are removed by a tenant admin, and not by a colleague', async () => {
      const author = await app.signIn();
      const note = await (await add(author, 'Buy tea')).json();
      const tenant = author.tenantId;

      assert.equal((await remove(await app.signIn({ tenant }), note)).status, 403);
      const admin = await app.signIn({ tenant, roles: ['ROLE_TENANT_ADMIN'] });
      assert.equal((await remove(admin, note)).status, 204);
    });

    it('are exported with a professional licence', async () => {
      const basic = await app.signIn({ licenses: [{ applicationId: 'notes', tier: 'basic' }] });
      await add(basic, 'Buy tea');
      assert.equal((await (await basic.fetch(EXPORT)).json()).code, 'license_required');

      const professional = await app.signIn({
        tenant: basic.tenantId,
        licenses: [{ applicationId: 'notes', tier: 'professional' }],
      });
      assert.equal(await (await professional.fetch(EXPORT)).text(), 'Buy tea');
    });
  });
}
