import fc from 'fast-check';
import { METHODS } from '../support/index.js';
import { OIDC_SCENES } from './oidc-scenes.js';
import { readOperations } from './operations.js';
import { faultsOf, requestOf, send } from './requests.js';
import { runs, TIMEOUT } from './runs.js';
import { SCENES } from './scenes.js';
import { World } from './world.js';

const INTERNALS =
  /\.[jt]s:\d+|node_modules|(Type|Range|Syntax|QueryFailed)Error|Cannot read prop|is not a function|\bmonban\.[a-z_]+ |SELECT .* FROM|invalid input syntax|violates .*constraint/;

/** A redirect tells of a failure in its query. */
const OUR_FAULT = /error\W+(server_error|internal_error)/;
const isAccepted = ({ status, location }) => status < 400 && !/[?&#]error=/.test(location);

/** Such an answer has spent no code and counted no guess, so the scene serves again. */
const changedNothing = ({ status, text }) =>
  [404, 413, 414, 415, 431].includes(status) || text.includes('"validation_failed"');

const cases = (await readOperations()).flatMap((operation) =>
  [SCENES[operation.route] ?? OIDC_SCENES[operation.route]]
    .flat()
    .map((arrange, index) => [
      operation.route + (index ? ` (${index + 1})` : ''),
      operation,
      arrange,
    ]),
);

describe.each(METHODS)('bad input (%s)', (method) => {
  const world = new World();
  beforeAll(() => world.start(method));
  afterAll(() => world.stop());
  // An earlier test may have withdrawn the key that signed the admin's token.
  beforeEach(async () => {
    world.root = await world.monban.admin();
  });

  it.each(cases)(
    'gets an answer from %s that is no 5xx and shows no internals',
    async (name, operation, arrange) => {
      let scene;
      async function call(fault?) {
        scene ??= await world.sceneFor(operation, arrange);
        const answer = await send(world.monban.url, requestOf(operation, scene, fault));
        const onlyReads = operation.method === 'GET' && answer.location === '';
        if (!scene.lasts && !onlyReads && !changedNothing(answer)) scene = undefined;
        return answer;
      }

      // Each bad request differs from this one in one place. If it fails, the route needs a scene.
      const control = await call();
      expect(isAccepted(control) || control).toBe(true);

      const { fault, examples } = faultsOf(operation);
      const survives = fc.asyncProperty(fault, async (each) => {
        const { status, location, text } = await call(each);
        expect(status).toBeLessThan(500);
        expect(location + text).not.toMatch(OUR_FAULT);
        expect(text).not.toMatch(INTERNALS);
      });
      const parameters = runs(4 + examples.length, method + name);
      const numRuns = parameters.numRuns + examples.length;
      await fc.assert(survives, { ...parameters, numRuns, examples, endOnFailure: true });
      expect(Object.keys(Object.prototype)).toEqual([]);
    },
    TIMEOUT,
  );
});
