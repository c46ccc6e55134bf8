import 'reflect-metadata';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NestFactory } from '@nestjs/core';
import { loadConfig } from '../../src/config/index.js';
import { FoundationModule } from '../../src/foundation.module.js';
import { HttpModule } from '../../src/http/index.js';
import { TransferModule, UserExportService, UserImportService } from '../../src/transfer/index.js';
import { createDatabase, TEST_SETTINGS } from '../support/index.js';

export const sample = (name) =>
  fileURLToPath(new URL(`../../examples/import/${name}`, import.meta.url));

/** The password behind every hash in the samples. */
export const SAMPLE_PASSWORD = 'correct horse battery';

export const jsonLines = (users) => users.map((user) => JSON.stringify(user)).join('\n');

/** The commands' services in this process. @param shared yields a server's database. */
export function useTransfer(shared?) {
  let app, folder;
  let files = 0;

  const transfer = {
    db: undefined,

    write(content) {
      const path = join(folder, `file-${files++}`);
      writeFileSync(path, Array.isArray(content) ? jsonLines(content) : content);
      return path;
    },

    /** Resolves to the summary, with the lines of the report as `refused` and `notes`. */
    async importFiles(paths, options = {}) {
      const [refused, notes] = [[], []];
      const summary = await app.get(UserImportService).run(paths, options, {
        remark: ({ place, isRefusal, text }) =>
          (isRefusal ? refused : notes).push(`${place}: ${text}`),
        progress() {},
      });
      return { ...summary, newTenants: [...summary.newTenants.values()], refused, notes };
    },

    /** @param content text, bytes, or a list of users. */
    import: (content, options?) => transfer.importFiles([transfer.write(content)], options),

    async export(format) {
      let all = '';
      for await (const text of app.get(UserExportService).text(format)) all += text;
      return all;
    },

    /** The rows of an export. */
    rows: async () => JSON.parse(await transfer.export('json')),

    clear: () =>
      transfer.db.query(
        'DELETE FROM monban.users; DELETE FROM monban.tenants; DELETE FROM monban.audit_events',
      ),
  };

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'monban-transfer-'));
    transfer.db = shared?.() ?? (await createDatabase());
    const options = { ...TEST_SETTINGS, 'database.url': transfer.db.url };
    const foundation = FoundationModule.register({
      useFactory: () => loadConfig({ options, env: {} }),
    });
    const root = { module: class {}, imports: [foundation, HttpModule, TransferModule] };
    app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
  });
  if (!shared) afterEach(() => transfer.clear());
  afterAll(async () => {
    await app.close();
    if (!shared) await transfer.db.drop();
    rmSync(folder, { recursive: true });
  });
  return transfer;
}
