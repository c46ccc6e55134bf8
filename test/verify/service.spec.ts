import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import {
  Client,
  equip,
  HOLDERS,
  optionsFor,
  outcome,
  succeeded,
  until,
  useServers,
} from './support.js';

const SERVICE = fileURLToPath(new URL('service.js', import.meta.url));
const start = useServers();
let child;
afterEach(() => child?.kill('SIGKILL'));

describe('a service in a process of its own', () => {
  it.each([
    ['express', 'jwt', 'own'],
    ['fastify', 'session', 'app'],
  ])('refuses a token after logout-all (%s, %s)', async (platform, method, holder) => {
    const monban = await equip(await start({ 'auth.method': method }));
    const options = JSON.stringify(optionsFor(monban, { maxStaleness: 3 }));
    child = spawn(process.execPath, [SERVICE, platform, options]);
    const service = new Client(`${(await once(child.stdout, 'data'))[0]}`.trim());
    const user = await monban.signUp();
    const { token } = await HOLDERS[holder](monban, user);
    const call = () => service.get('/whoami', { authorization: `Bearer ${token}` });
    const answerWith = (status) =>
      until(async () => {
        const response = await call();
        return response.status === status && response;
      });

    expect((await answerWith(200)).body).toEqual({ sub: user.userId });
    expect(await outcome(service.get('/whoami'))).toBe('401 unauthenticated');

    await succeeded(user.post('/users/me/logout-all'));
    expect(await answerWith(401)).toMatchObject({
      type: 'application/problem+json',
      headers: { 'www-authenticate': 'Bearer error="invalid_token"' },
      body: { code: 'session_revoked' },
    });

    await monban.app.close();
    monban.app = undefined;
    expect(await answerWith(503)).toMatchObject({
      headers: { 'retry-after': '1' },
      body: { code: 'out_of_touch' },
    });

    await monban.restart();
    await answerWith(401);
    child.kill();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});
