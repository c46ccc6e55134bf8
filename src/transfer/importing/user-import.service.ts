import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig, type Tier } from '../../config/index.js';
import type { TenantRole } from '../../context/index.js';
import { UserFile } from '../files/user-file.js';
import { Columns, type FieldName, spelling } from '../rows/columns.js';
import type { Entry, Remark } from '../rows/entry.js';
import { Source } from '../rows/source.js';
import { AccountBook } from './account-book.js';
import { BatchImporter } from './batch-importer.js';
import { ImportSummary } from './import-summary.js';
import { TenantBook } from './tenant-book.js';

/** Small enough that a request never waits long for a tenant that a batch has locked. */
const BATCH_SIZE = 500;

export interface ImportOptions {
  dryRun?: boolean;
  encoding?: string;
  /** For rows that name none. */
  tenant?: string;
  createTenants?: boolean;
  plan?: Tier;
  dropBadHashes?: boolean;
  /** What the file's own names for columns and roles mean. */
  column?: [string, FieldName][];
  role?: [string, TenantRole][];
}

export interface ImportObserver {
  remark(remark: Remark): void;
  progress(done: number, total: number): void;
}

async function* batchesOf(entries: AsyncIterable<Entry>): AsyncGenerator<Entry[]> {
  const batch: Entry[] = [];
  for await (const entry of entries) {
    if (batch.push(entry) === BATCH_SIZE) yield batch.splice(0);
    // Lets the batch before this one, which holds locks, get on with its next statement.
    if (batch.length % 10 === 0) await setImmediate();
  }
  if (batch.length > 0) yield batch;
}

@Injectable()
export class UserImportService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly importer: BatchImporter,
    private readonly audit: AuthAuditLogger,
  ) {}

  async run(paths: string[], options: ImportOptions, observer: ImportObserver) {
    const { dryRun, createTenants = true, plan = 'free' } = options;
    const columns = new Columns(new Map(options.column));
    const source = await this.open(paths, columns, options, observer);
    const rowsNaming = (tenant: string) => source.rowsNaming(tenant);
    const emptyBooks = () => ({
      accounts: new AccountBook(),
      tenants: new TenantBook(this.config, { createTenants, plan, rowsNaming }),
    });

    const importId = randomUUID();
    const imagined = emptyBooks();
    const summary = new ImportSummary();
    let done = 0;
    // The next batch is read while PostgreSQL stores this one.
    const batches = Readable.from(batchesOf(source.entries()), { highWaterMark: 1 });
    for await (const batch of batches as AsyncIterable<Entry[]>) {
      const outcome = dryRun
        ? await this.importer.plan(batch, imagined)
        : await this.importer.commit(batch, emptyBooks, importId);
      summary.add(outcome);
      for (const remark of outcome.remarks) observer.remark(remark);
      observer.progress((done += batch.length), source.size);
    }
    summary.ignoredColumns = [...columns.ignored];

    const { created, existing, refusedRows } = summary;
    if (created > 0 && !dryRun) {
      const details = { importId, created, existing, refusedRows };
      await this.audit.record({ type: 'users_imported', details });
    }
    return summary;
  }

  private async open(
    paths: string[],
    columns: Columns,
    { encoding, tenant, role = [], dropBadHashes = false }: ImportOptions,
    observer: ImportObserver,
  ): Promise<Source> {
    const note = (place: string, text: string) =>
      observer.remark({ place, isRefusal: false, text });
    const files: UserFile[] = [];
    for (const path of paths) {
      const file = await UserFile.open(path, columns, encoding);
      if (file.remark) note(path, file.remark);
      files.push(file);
    }
    const roles = new Map(role.map(([name, meant]) => [spelling(name), meant]));
    const ownCost = this.config.auth.password.cost;
    const source = await Source.survey(files, columns, { ownCost, roles, dropBadHashes, tenant });
    if (source.gap && paths.length === 1) note(paths.join(), source.gap);
    return source;
  }
}
