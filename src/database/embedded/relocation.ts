import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type Account, canEnter } from './account.js';
import { hasCode, StartError } from './errors.js';

/** Only root can write to these, and nothing sweeps them, as happens to /tmp and /var/tmp. */
const LASTING_PLACES = ['/var/lib', '/opt', '/srv'];

/**
 * Makes `link` point to a new folder that the account can reach. The name is random, so nobody
 * can prepare the folder beforehand, and deleting the link leads to a fresh database.
 */
export function relocate(link: string, account: Account, durable: boolean): void {
  const places = durable ? LASTING_PLACES : [tmpdir(), ...LASTING_PLACES];
  const place = places.find((place) => isWritable(place) && canEnter(account, place));
  if (!place) {
    throw new StartError(
      `it runs as user ${account.uid}, who cannot reach ${dirname(link)}, ` +
        `and none of ${places.join(', ')} can hold the data instead.`,
      'Set dataDir to a folder that every user can reach',
    );
  }

  const folder = fs.mkdtempSync(join(place, 'monban-'));
  try {
    fs.symlinkSync(folder, link);
  } catch (error) {
    fs.rmdirSync(folder);
    // Another process relocated at the same moment, and its choice stands.
    if (!hasCode(error, 'EEXIST')) throw error;
  }
}

/** Refuses a folder that vanished, or that someone else has since made under the same name. */
export function followRelocation(link: string): string {
  const target = fs.statSync(link, { throwIfNoEntry: false });
  if (!target || target.uid !== fs.lstatSync(link).uid) {
    throw new StartError(
      `its data was in ${fs.readlinkSync(link)}, which is missing or belongs to another user.`,
      `Restore that folder, delete ${link} to begin with an empty database`,
    );
  }
  return fs.realpathSync.native(link);
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
