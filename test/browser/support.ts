import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { freePort, Monban } from '../support/index.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((dir) =>
    NAMES.map((name) => join(dir, name)),
  );
  const found = candidates.find(existsSync);
  if (!found) throw new Error(`The browser tests need one of ${NAMES.join(', ')} on PATH`);
  return found;
}

/**
 * Returns a function that opens a browser profile, with cookies of its own. Profiles are closed
 * after each test, which fails if a page threw or broke its Content-Security-Policy.
 */
export function useBrowser() {
  let browser;
  const faults = [];
  beforeAll(async () => {
    // Nothing but loopback resolves, so neither a page nor the browser itself can call out.
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'];
    browser = await chromium.launch({ executablePath: findChromium(), args });
  });
  afterEach(async () => {
    for (const profile of browser.contexts()) await profile.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (options = {}) => {
    const profile = await browser.newContext({
      locale: 'en-US',
      reducedMotion: 'reduce',
      ...options,
    });
    profile.setDefaultTimeout(20_000);
    profile.on('weberror', (thrown) => faults.push(thrown.error().message));
    profile.on(
      'console',
      (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()),
    );
    return profile;
  };
}

export const freeAddress = async () => `http://127.0.0.1:${await freePort()}`;

/** A server whose `publicUrl` is its real address, so that a browser can follow links in its mail. */
export function useSite(settings = () => ({})) {
  const site = new Monban();
  beforeAll(async () => {
    site.url = await freeAddress();
    await site.start({ publicUrl: site.url, ...settings() });
  });
  afterAll(() => site.stop());
  return site;
}
