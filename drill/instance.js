import { fileURLToPath } from 'node:url';
import { until } from './until.js';
import { launch } from './workspace.js';

const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

/** The built `monban` command. It sees the given settings and none of the caller's. */
export const monban = (args, env) => launch(process.execPath, [MAIN, ...args], { env });

export class Instance {
  constructor(env) {
    this.env = env;
  }

  /** Comes back on the same port after `kill`. */
  async start() {
    const port = this.url ? new URL(this.url).port : '0';
    const child = (this.child = monban(['serve'], { ...this.env, PORT: port }));
    child.ended.then(() => {
      if (!child.killed) throw new Error(`An instance stopped by itself:\n${child.output}`);
    });
    [, this.url] = await until('an instance', () => /listening on (\S+)\n/.exec(child.output));
  }

  kill() {
    this.child.kill('SIGKILL');
    return this.child.ended;
  }
}
