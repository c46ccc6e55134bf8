import { generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import { readKeyFile } from '../../src/keys/key-file.js';
import { Workspace } from '../support/process.js';
import { SAVED_AS } from './loading.js';

const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const pemOf = (key, options = {}) => key.export({ format: 'pem', type: 'pkcs8', ...options });
const jwksOf = (key) => JSON.stringify({ keys: [key.export({ format: 'jwk' })] }, null, 2);
const PEM = pemOf(privateKey);
const PUBLIC_PEM = pemOf(publicKey, { type: 'spki' });
const ESCAPED = PEM.replaceAll('\n', '\\n');

describe('auth.jwt.keyFile', () => {
  const folder = new Workspace();
  afterAll(() => folder.dispose());

  const file = (content) => folder.write('key', content);
  const signsWithTheKey = async (setting) =>
    (await readKeyFile(setting, 'ES256'))[0].key.equals(privateKey);

  it.each(SAVED_AS)('is read as PEM or JWKS when saved as %s', async (_, save) => {
    expect(await signsWithTheKey(file(save(PEM)))).toBe(true);
    expect(await signsWithTheKey(file(save(jwksOf(privateKey))))).toBe(true);
  });

  it.each([
    ['a PEM', PEM],
    ['a PEM with \\n escapes', ESCAPED],
    ['a quoted PEM with \\r\\n escapes', JSON.stringify(PEM.replaceAll('\n', '\r\n'))],
    ['a PEM on one line', PEM.replaceAll('\n', ' ')],
    ['a PEM in OpenSSL’s traditional form', pemOf(privateKey, { type: 'sec1' })],
    ['a public key and then its private key', PUBLIC_PEM + PEM],
    ['a JWKS', jwksOf(privateKey)],
  ])('takes %s, in a file or in place of the path', async (_, content) => {
    expect(await signsWithTheKey(file(content))).toBe(true);
    expect(await signsWithTheKey(content)).toBe(true);
  });

  it.each([
    ['missing', () => join(folder.root, 'gone.pem'), 'there is no such file'],
    ['a folder', () => folder.root, 'it is a folder'],
    ['empty', () => file(''), 'holds no private key'],
    ['a public PEM', () => file(PUBLIC_PEM), 'holds no private key'],
    ['a public JWKS', () => file(jwksOf(publicKey)), 'holds no private key'],
    ['missing a line', () => PEM.replace(/\n.*/, ''), 'is damaged'],
    [
      'encrypted',
      () => file(pemOf(privateKey, { cipher: 'aes-256-cbc', passphrase: 'hunter2' })),
      'has a passphrase',
    ],
    [
      'for another algorithm',
      () => file(pemOf(generateKeyPairSync('ec', { namedCurve: 'P-384' }).privateKey)),
      'set auth.jwt.algorithm to ES384',
    ],
    [
      'too weak',
      () => file(pemOf(generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey)),
      'too weak',
    ],
  ])('is refused when it is %s, with the fix and without the key', async (_, setting, fix) => {
    const { message } = await readKeyFile(setting(), 'ES256').catch((error) => error);

    expect(message).toContain('auth.jwt.keyFile (AUTH_JWT_KEY_FILE)');
    expect(message).toContain(fix);
    expect(message).not.toMatch(/[\w+/]{40}/);
  });
});
