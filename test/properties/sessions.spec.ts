import fc from 'fast-check';
import { useMonban } from '../support/index.js';
import { runs, TIMEOUT } from './runs.js';
import { COMMAND, DEVICES, signIn, use } from './session-commands.js';

describe.each([
  ['jwt', '1h', 25, ['ended', 'reissued', 'repeated', 'reused', 'rotated']],
  ['jwt', 0, 8, ['ended', 'reused', 'rotated']],
  ['session', '1h', 5, ['ended', 'renewed']],
  ['session', 0, 5, ['ended', 'renewed']],
])('sessions on several devices (%s, grace %s)', (method, grace, count, everyRule) => {
  const monban = useMonban({ 'auth.method': method, 'auth.refresh.grace': grace });
  const rules = { rotates: method === 'jwt', hasGrace: grace !== 0 };

  it(
    'follow the model in any order of sign-in, refresh, replay, switch and logout',
    async () => {
      const users = [await monban.signUp(), await monban.signUp()];
      await monban.join(users[0], users[1].tenantId);
      const real = {
        monban,
        emails: users.map(({ email }) => email),
        tenants: users.map(({ tenantId }) => tenantId),
      };
      const rulesSeen = new Set();

      const commands = fc.commands([COMMAND], { maxCommands: 40, size: 'max' });
      const followsModel = fc.asyncProperty(commands, async (steps) => {
        const model = { rules, rulesSeen, devices: [], holders: [] };
        for (let device = 0; device < DEVICES; device++)
          await signIn(model, real, device, device % 2);
        await fc.asyncModelRun(() => ({ model, real }), steps);
        for (const holder of model.holders) await use(real, holder);
      });
      await fc.assert(followsModel, runs(count, method + grace));

      expect([...rulesSeen].sort()).toEqual(everyRule);
    },
    TIMEOUT,
  );
});
