import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { simpleParser } from 'mailparser';
import { Database } from '../../src/database/index.js';
import { Mailer } from '../../src/mail/index.js';
import { MailDispatcher } from '../../src/mail/mail-dispatcher.js';
import { inParallel, newEmail, until, useMonban, useServers } from '../support/index.js';

const LINK = 'http://localhost:3000/ui/confirm?token=abc_-1&purpose=LOGIN';

const letter = (changes = {}) => ({
  kind: 'login',
  to: newEmail(),
  locale: 'en',
  values: { code: '482913', link: LINK },
  expiresIn: 300,
  ...changes,
});

async function queue({ app }, changes?) {
  const mail = letter(changes);
  await app.get(Database).transaction((tx) => app.get(Mailer).queue(tx, mail));
  return mail.to;
}

const waiting = (server) =>
  server.db.query('SELECT * FROM monban.mail_outbox WHERE expires_at > now()');
const emptied = (server) => until(async () => (await waiting(server)).length === 0);

describe('mail', () => {
  const monban = useMonban({ 'brand.name': 'Acme', 'smtp.from': 'Acme <id@example.com>' });
  const start = useServers();
  const receive = async (changes?, server = monban) =>
    server.inbox.next(await queue(server, changes));

  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'monban-mail-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it('arrives as text and HTML, with the code and the link', async () => {
    const mail = await receive();

    expect(mail).toMatchObject({ subject: 'Your Acme sign-in code', code: '482913', link: LINK });
    expect(mail.from.value).toEqual([{ name: 'Acme', address: 'id@example.com' }]);
    expect(mail.text).toContain('5 minutes');
    expect(mail.html).toMatch(/482913.*href="http:\/\/localhost:3000\/ui\/confirm\?token=abc_-1&/s);
  });

  it('starts to leave at a random moment, which further mail does not put off', async () => {
    const dispatcher = (await start()).app.get(MailDispatcher);
    const run = jest.spyOn(dispatcher.repeater, 'runIn').mockImplementation(() => {});
    jest.useFakeTimers();
    const waits = Array.from({ length: 20 }, () => {
      let ms = 0;
      for (run.mockClear(); run.mock.calls.length === 0 && ms < 1000; ms++) {
        dispatcher.wake();
        jest.advanceTimersByTime(1);
      }
      return ms;
    });
    jest.useRealTimers();

    expect(new Set(waits).size).toBeGreaterThan(5);
    expect(Math.max(...waits)).toBeLessThanOrEqual(300);
  });

  it.each([
    ['ja-JP', 'Acme のログインコード', '5 分'],
    ['fr', 'Your Acme sign-in code', '5 minutes'],
  ])('is worded for the locale %s', async (locale, subject, validFor) => {
    expect(await receive({ locale })).toMatchObject({
      subject,
      text: expect.stringContaining(validFor),
    });
  });

  it('keeps users’ text as text', async () => {
    const tenantName = '<a href="//evil.example">{{link}}</a>\r\nBcc: spy@example.com';
    const mail = await receive({
      kind: 'invitation',
      values: { tenantName, inviterName: 'R&D', link: LINK },
    });

    expect(mail.recipients).toHaveLength(1);
    expect(mail.headers.has('bcc')).toBe(false);
    expect(mail.html).not.toContain('<a href="//evil');
    expect(mail.text).toContain(
      'R&D has invited you to join <a href="//evil.example">{{link}}</a>',
    );
  });

  it('is not sent if its transaction rolls back, nor as a decoy', async () => {
    const mail = letter();
    const rolledBack = monban.app.get(Database).transaction(async (tx) => {
      await monban.app.get(Mailer).queue(tx, mail);
      throw new Error('Changed my mind');
    });
    await expect(rolledBack).rejects.toThrow('Changed my mind');
    await queue(monban, { to: mail.to, isDecoy: true });

    await receive();
    await emptied(monban);
    expect(monban.inbox.to(mail.to)).toEqual([]);
  });

  it('waits, encrypted, through an outage and a restart, unless it expires or is replaced', async () => {
    const server = await start();
    await server.inbox.stop();
    const expired = await queue(server, { expiresIn: 1 });
    const to = await queue(server, { topic: 'code', values: { code: '111111', link: LINK } });
    await queue(server, { to, topic: 'code' });
    await until(
      async () => (await waiting(server)).map(({ attempts }) => attempts > 0).join() === 'true',
    );
    expect(await server.db.dump()).not.toMatch(new RegExp(`"482913|${to}|token=`));

    await server.restart();
    await server.inbox.start();
    await emptied(server);

    expect(server.inbox.to(to).map(({ code }) => code)).toEqual(['482913']);
    expect(server.inbox.to(expired)).toEqual([]);
  });

  it('is retried after a temporary refusal and dropped after a final one', async () => {
    const [greylisted, unknown] = [newEmail(), newEmail()];
    monban.inbox.refusals.set(greylisted, 451).set(unknown, 550);
    await queue(monban, { to: greylisted });
    await queue(monban, { to: unknown });
    await until(async () => (await waiting(monban)).some(({ attempts }) => attempts > 1));
    monban.inbox.refusals.clear();
    await emptied(monban);

    expect([monban.inbox.to(greylisted).length, monban.inbox.to(unknown).length]).toEqual([1, 0]);
  });

  it('is sent once by several instances', async () => {
    const first = await start();
    const servers = [first, await start({}, first.db)];
    const addresses = await inParallel(20, (i) => queue(servers[i % 2]));
    await emptied(first);

    expect(first.inbox.mails.flatMap(({ recipients }) => recipients).sort()).toEqual(
      addresses.sort(),
    );
  });

  it('goes to a file in development', async () => {
    const server = await start({ 'smtp.url': undefined, dataDir: folder });
    await queue(server);
    await emptied(server);
    const [name] = readdirSync(join(folder, 'mail'));

    expect(name).toMatch(/\.eml$/);
    expect((await simpleParser(readFileSync(join(folder, 'mail', name)))).text).toContain('482913');
  });

  it('takes parts and languages from mail.templatesDir', async () => {
    writeFileSync(join(folder, 'login.en.subject'), '\uFEFFHello from {{brand}}\r\n');
    writeFileSync(join(folder, 'login.de.txt'), '{{code}} gilt {{validFor}}.');
    const server = await start({ 'mail.templatesDir': folder });

    expect(await receive({}, server)).toMatchObject({
      subject: 'Hello from Monban',
      code: '482913',
    });
    expect((await receive({ locale: 'de-CH' }, server)).text.trim()).toBe('482913 gilt 5 Minuten.');
  });

  it.each([
    ['login.en.txt', '{{#code}} never closed'],
    ['signin.en.txt', 'a misspelt name'],
  ])('stops the start for a mistake in %s', async (name, content) => {
    writeFileSync(join(folder, name), content);
    await expect(start({ 'mail.templatesDir': folder })).rejects.toThrow(
      new RegExp(`mail.templatesDir.*${name}`),
    );
  });
});
