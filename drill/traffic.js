import * as actions from './actions.js';
import { Random } from './random.js';

const USERS_AT_ONCE = 8;

const WEIGHTS = {
  signUp: 1,
  signIn: 2,
  refresh: 6,
  writeProfile: 4,
  mailedCode: 3,
  logout: 1,
  logoutAll: 1,
  deactivate: 1,
};
const MIX = Object.entries(WEIGHTS).flatMap(([name, weight]) => Array(weight).fill(name));

/** Does one thing at a time with accounts of its own, so the ledger knows their exact state. */
class User {
  accounts = [];

  constructor(site, name, seed) {
    Object.assign(this, { site, name, random: new Random(`${seed}:${name}`) });
  }

  async step() {
    const { site, random, accounts } = this;
    const action = random.pick(MIX);
    const account = random.pick(accounts.filter(({ isActive }) => isActive));
    const device = random.pick(account?.devices ?? []);

    if (action === 'signUp' || !account) {
      return accounts.push(
        await actions.signUp(site, `${this.name}-${accounts.length}@example.com`),
      );
    }
    if (action === 'signIn' || !device) return actions.signIn(site, account);
    if (action === 'mailedCode') return this.mailedCode(account, device);
    // Deactivation would void a code that the ledger is waiting for.
    if (action === 'deactivate' && account.awaitedCode) return this.mailedCode(account, device);
    return actions[action](site, account, device);
  }

  /** One code of each purpose for an account, so that no limit on sending is met. */
  mailedCode(account, device) {
    const { site } = this;
    if (site.mailbox.codeFor(account)) return actions.enterCode(site, account);
    if (account.awaitedCode || account.hasSignedInByCode) {
      return actions.readProfile(site, account, device);
    }
    return actions.requestCode(site, account);
  }
}

export class Traffic {
  constructor(site, seed) {
    this.users = Array.from({ length: USERS_AT_ONCE }, (_, n) => new User(site, `user${n}`, seed));
  }

  /** Every user takes `steps` steps. `fault` strikes after a third of them, amid requests. */
  async run(steps, fault) {
    let stepsToFault = Math.ceil((steps * USERS_AT_ONCE) / 3);
    let struck;
    const done = Promise.all(
      this.users.map(async (user) => {
        for (let step = 0; step < steps; step++) {
          await user.step();
          if (--stepsToFault === 0) struck = fault?.(done);
        }
      }),
    );
    await done;
    return struck;
  }
}
