import { setFlagsFromString } from 'node:v8';
import {
  type ImportOptions,
  type ImportSummary,
  TransferModule,
  UserImportService,
} from '../transfer/index.js';
import { claimStdout } from './claim-stdout.js';
import { withServices } from './with-services.js';

/** 1 is for a command that failed, as with every other. */
const SOME_ROWS_REFUSED = 2;
const NAMES_SHOWN = 20;

const number = (value: number) => value.toLocaleString('en');

function listOf(names: string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${number(names.length - NAMES_SHOWN)} more` : '';
  return names.slice(0, NAMES_SHOWN).join(', ') + more;
}

function linesOf(summary: ImportSummary): string[] {
  const { created, withoutPassword, deactivated, existing, refusedRows } = summary;
  const lists = {
    'Columns not read (see --column)': summary.ignoredColumns,
    'New tenants': [...summary.newTenants.values()],
    'Existing tenants joined': [...summary.joinedTenants],
  };
  return [
    ...Object.entries(lists).flatMap(([title, names]) =>
      names.length > 0 ? `${title}: ${listOf(names)}` : [],
    ),
    `Imported: ${number(created)} (${number(withoutPassword)} without a password, ${number(deactivated)} deactivated)`,
    `Already there: ${number(existing)}`,
    `Rows refused: ${number(refusedRows)}`,
  ];
}

/** One line that is rewritten on a terminal, and elsewhere a line for each tenth. */
function progressMeter() {
  const { isTTY } = process.stderr;
  let tenths = 0;
  return {
    clear: () => isTTY && process.stderr.write('\r\x1B[K'),
    show(done: number, total: number) {
      const text = `${number(done)} of ${number(total)} users`;
      const reached = Math.floor((done / total) * 10);
      if (isTTY) process.stderr.write(`\r${text}`);
      else if (reached > tenths) process.stderr.write(`${text}\n`);
      tenths = reached;
    },
  };
}

export async function importUsers(paths: string[], options: ImportOptions): Promise<void> {
  // V8 would let garbage grow to several times what is in use, where the machine has the memory.
  setFlagsFromString('--heap-growing-percent=40');
  // A report that nobody reads any more is no reason to stop half way.
  const stdout = claimStdout().on('error', () => undefined);
  const meter = progressMeter();
  const print = (line: string) => {
    meter.clear();
    // Names come from the file, and a terminal would obey control characters in them.
    stdout.write(`${line.replace(/\p{Cc}/gu, ' ')}\n`);
  };

  const summary = await withServices(
    (app) =>
      app.get(UserImportService).run(paths, options, {
        remark: ({ place, isRefusal, text }) =>
          print(`${place}: ${isRefusal ? 'refused' : 'note'}: ${text}`),
        progress: (done, total) => meter.show(done, total),
      }),
    [TransferModule],
  );
  linesOf(summary).forEach(print);
  if (options.dryRun) print('This was a dry run: nothing has changed.');
  if (summary.refusedRows > 0) process.exitCode = SOME_ROWS_REFUSED;
}
