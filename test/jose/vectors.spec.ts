import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { handle, outcomeOf } from './support.js';

const folder = process.env.JOSE_VECTORS ?? '';
const read = (prefix: string) => {
  const name = readdirSync(folder).find((file) => file.startsWith(prefix)) ?? prefix;
  return JSON.parse(readFileSync(join(folder, name), 'utf8'));
};
const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();

(folder ? describe : describe.skip)('the examples of RFC 7520 and RFC 8037', () => {
  it.each(['jws-4_1', 'jws-4_2', 'jws-4_3', 'jws-4_4', 'curve25519-jws'])(
    'verifies %s',
    async (name) => {
      const { input, output } = read(name);
      const { payload, verified } = await handle(output.compact, { publicJwks: input.key });
      expect([text(payload), verified]).toEqual([input.payload, true]);
    },
  );

  it.each([
    'jwe-5_2',
    'jwe-5_4',
    'jwe-5_5',
    'jwe-5_6',
    'jwe-5_7',
    'jwe-5_8',
    'jwe-5_9',
    'curve25519-ecdh',
  ])('decrypts %s', async (name) => {
    const { input, output } = read(name);
    const { payload, verified } = await handle(output.compact, { privateJwks: input.key });
    expect([text(payload), verified]).toEqual([input.plaintext, false]);
  });

  it.each([
    ['jwe-5_1', 'RSA1_5'],
    ['jwe-5_3', 'PBES2'],
  ])('refuses %s, naming %s', async (name, cause) => {
    const { input, output } = read(name);
    await expect(
      handle(output.compact, { privateJwks: input.key, secret: input.pwd }),
    ).rejects.toMatchObject({
      code: 'algorithm_not_allowed',
      message: expect.stringContaining(`${cause} is refused`),
    });
  });

  it('opens the nested example as of 2011, and calls it expired today', async () => {
    const { sign, encrypt } = read('6.nesting');
    const keys = { publicJwks: sign.input.key, privateJwks: encrypt.input.key };
    const result = await handle(encrypt.output.compact, {
      ...keys,
      currentDate: new Date('2011-01-01'),
    });
    expect(result).toMatchObject({ verified: true, claims: JSON.parse(sign.input.payload) });
    expect(await outcomeOf(handle(encrypt.output.compact, keys))).toBe('expired exp');
  });
});
