import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { JsonSplitter } from '../../src/transfer/files/json-splitter.js';
import { sample, useTransfer } from './support.js';

const transfer = useTransfer();
const read = (name) => readFileSync(sample(name), 'utf8');
const [CSV, JAPANESE, JSON_TEXT] = ['users.csv', 'users-ja.csv', 'users.json'].map(read);
const delimited = (delimiter) => stringify(parse(CSV), { delimiter });

/** What a file yields, less the ids and slugs that are drawn at random. */
async function usersIn(content, options?) {
  expect(await transfer.import(content, options)).toMatchObject({ refused: [] });
  const rows = await transfer.rows();
  await transfer.clear();
  return rows.map(({ userId, tenant, ...row }) => row);
}

describe('a file reads as the clean one', () => {
  let clean;
  beforeAll(async () => void (clean = await usersIn(CSV)));

  it('which holds these users', () => {
    expect(clean).toHaveLength(6);
    expect(clean[1]).toMatchObject({
      displayName: 'Équipe du café',
      emailVerified: true,
      tenantName: 'Acme',
    });
  });

  it.each([
    ['with a byte order mark', `\uFEFF${CSV}`],
    ['in UTF-16 with tabs', iconv.encode(delimited('\t'), 'utf-16le', { addBOM: true })],
    ['in UTF-16 without a mark', iconv.encode(CSV, 'utf-16be')],
    ['in Windows-1252', iconv.encode(CSV, 'windows-1252')],
    ['with semicolons and a sep= line', `sep=;\r\n${delimited(';').replaceAll('\n', '\r\n')}`],
    ['with carriage returns alone', CSV.replaceAll('\n', '\r')],
    [
      'with its header spelt otherwise',
      CSV.replace(/.*/, 'E-Mail, USER NAME ,Display name,email_verified,Password Hash,Tenant,Role'),
    ],
    ['with a title and empty rows', `[Staff] by email,,\n\n${CSV.replaceAll('\n', '\n,,,\n\n')}`],
    ['with truth values in German', CSV.replaceAll('true', 'WAHR').replaceAll('false', 'FALSCH')],
    ['gzipped', gzipSync(CSV)],
    ['as JSON', JSON_TEXT],
    [
      'as JSON on one line, in UTF-16',
      iconv.encode(JSON.stringify(JSON.parse(JSON_TEXT)), 'utf-16'),
    ],
    [
      'as JSON in a list of realms',
      `[{"realm": "a"}, {"realm": "b", "users": ${JSON_TEXT}, "clients": [{}]}]`,
    ],
    ['as gzipped JSON Lines', gzipSync(read('users.jsonl'))],
  ])('%s', async (_, content) => {
    expect(await usersIn(content)).toEqual(clean);
  });

  it('in Shift_JIS', async () => {
    expect(await usersIn(iconv.encode(JAPANESE, 'shift_jis'))).toEqual(await usersIn(JAPANESE));
  });

  it("as Auth0's CSV, which puts an apostrophe before all text", async () => {
    expect(await usersIn(read('auth0-export.csv'))).toEqual(
      await usersIn(read('auth0-export.ndjson')),
    );
  });
});

describe('an encoding that is not marked', () => {
  const named = (name, encoding) => iconv.encode(`email,name\na@example.com,${name}\n`, encoding);

  it('is told, even if its first sign is far down the file', async () => {
    const file = iconv.encode(
      `email,name${'\n'.repeat(100_000)}a@example.com,O’Café`,
      'windows-1252',
    );

    expect((await transfer.import(file)).notes[0]).toMatch(
      /windows-1252: line 100001 .*--encoding/,
    );
    expect(await transfer.rows()).toMatchObject([{ displayName: 'O’Café' }]);
  });

  it.each([
    ['windows-1251', 'Отдел продаж'],
    ['windows-1250', 'Łódź'],
    ['gbk', '销售部门'],
    ['macintosh', 'Café'],
    ['shift_jis', 'ｴｲｷﾞｮｳ'],
  ])('is not guessed when it is %s, and --encoding settles it', async (encoding, displayName) => {
    const file = named(displayName, encoding);

    await expect(transfer.import(file)).rejects.toThrow(/ambiguous.*line 2.*--encoding/);
    expect(await usersIn(file, { encoding })).toMatchObject([{ displayName }]);
  });

  it('spoils no name when --encoding is wrong', async () => {
    const { refused } = await transfer.import(named('Café', 'windows-1252'), { encoding: 'utf-8' });
    expect(refused).toEqual([expect.stringMatching(/^line 2: displayName .*--encoding/)]);
  });
});

describe('a bad row is named by its line', () => {
  it.each([
    [
      'in CSV',
      'Title\r\n\r\nemail,notes\r\na@example.com,"two\r\nlines"\r\n\r\nnobody,\r\n',
      'line 7: email',
    ],
    [
      'with a comma that is not quoted',
      'email,hash\na@example.com,\nb@example.com,m=1,t=1',
      'line 3: has more cells',
    ],
    [
      'with an Argon2 hash that is not quoted, and spills into empty cells',
      'email,hash,name,tenant\na@example.com,,,\nb@example.com,$argon2id$v=19$m=8,t=1,p=1$c2FsdA$a2V5,,',
      'line 3: has more cells',
    ],
    [
      'with a number that was rounded',
      'username\none\n1.23457E+11',
      'line 3: username is a spreadsheet',
    ],
    [
      'in JSON',
      '[\n{"username": "one",\n"x": "]}"},\n{"username": one}]',
      'line 4: is not a valid',
    ],
    ['in JSON on one line', '[{"username": "one"}, null]', 'line 1, user 2: is not a valid'],
    ['in JSON Lines', '{"username": "two\n{"username": "one"}', 'line 1: is not a valid'],
  ])('%s', async (_, content, refusal) => {
    expect(await transfer.import(content)).toMatchObject({
      created: 1,
      refused: [expect.stringContaining(refusal)],
    });
  });
});

describe('a damaged file imports nobody', () => {
  const users = Array.from({ length: 600 }, (_, i) => ({ username: `u${i}` }));

  it.each([
    ['ends in the middle', JSON.stringify(users).slice(0, -5)],
    ['gzip data is damaged', gzipSync(JSON.stringify(users)).subarray(0, -20)],
    ['a quote that opens on line 3', 'username\none\n"two\nthree'],
    ['no header row', 'a@example.com,one'],
    ['two columns are named email', 'email,E-mail\na@example.com,b@example.com'],
    ['Save it as CSV', Buffer.from('PK\x03\x04')],
  ])('%s', async (reason, content) => {
    await expect(transfer.import(content)).rejects.toThrow(reason);
    expect(await transfer.rows()).toEqual([]);
  });
});

it('finds the same users in JSON wherever the pieces of the file end', () => {
  const user = fc.dictionary(fc.string(), fc.jsonValue());
  const sizes = fc.integer({ min: 1, max: 40 });
  const property = fc.property(fc.array(user), fc.jsonValue(), sizes, (users, other, size) => {
    const text = JSON.stringify({ before: [other], users, after: [other] }, null, size % 3);
    const splitter = new JsonSplitter();
    const found = [];
    for (let at = 0; at < text.length; at += size)
      found.push(...splitter.write(text.slice(at, at + size)));
    splitter.end();

    expect(found.map(({ text }) => JSON.parse(text))).toEqual(JSON.parse(text).users);
  });
  fc.assert(property);
});
