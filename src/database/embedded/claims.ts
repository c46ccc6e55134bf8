import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspectProcess } from './processes.js';

/**
 * An empty file that counts for as long as the process that made it lives. Its name says whose
 * it is, so it is never half written, and anyone may remove a dead one without a race.
 */
export class Claim {
  private readonly name = `${process.pid}_${inspectProcess(process.pid)?.birth}_${randomUUID()}`;

  constructor(private readonly folder: string) {}

  stake(): void {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    writeFileSync(join(this.folder, this.name), '');
  }

  withdraw(): void {
    rmSync(join(this.folder, this.name), { force: true });
  }

  /** Whether any other live claim is in the folder. Dead ones are swept on the way. */
  hasRivals(): boolean {
    const others = readdirSync(this.folder).filter((name) => name !== this.name);
    const dead = others.filter((name) => !isLive(name));
    for (const name of dead) rmSync(join(this.folder, name), { force: true });
    return others.length > dead.length;
  }

  /** A lock: everyone stakes before looking, so of two contenders at least one sees the other. */
  stakeAlone(): boolean {
    this.stake();
    if (!this.hasRivals()) return true;
    this.withdraw();
    return false;
  }
}

function isLive(name: string): boolean {
  const [pid, birth] = name.split('_');
  const owner = inspectProcess(Number(pid));
  return owner !== undefined && `${owner.birth}` === birth;
}
