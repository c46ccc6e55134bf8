import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PASSWORD } from '../support/index.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Opens a path under `/ui` in a new tab of the profile. */
export async function openPage(profile, site, path = '/') {
  const page = await profile.newPage();
  await page.goto(`${site.url}/ui${path}`);
  return page;
}

export const field = (page, label) => page.getByLabel(label, { exact: true });
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();

export async function submitPassword(page, email, password = PASSWORD) {
  await page.locator('[name=usernameOrEmail]').fill(email);
  await page.locator('[name=password]').fill(password);
  await page.keyboard.press('Enter');
}

/** Signs in through the page, and ends on `path`. */
export async function signedInPage(profile, site, email, path = '/') {
  const page = await openPage(profile, site, path);
  await submitPassword(page, email);
  await page.getByRole('banner').locator('.user-menu').waitFor();
  return page;
}

/** Serious and critical axe findings, in light and in dark. The page's policy stays in force. */
export async function seriousFindings(page) {
  // The debugger's `evaluate` is not subject to the policy, as a script tag would be.
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  const findings = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(
      'axe.run({ preload: false, resultTypes: ["violations"] })',
    );
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      findings.push(...nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`));
    }
  }
  return findings;
}

export const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
export const sees = (page, text) => page.getByText(text, { exact: true }).first().waitFor();

export async function submitCode(page, site, email) {
  await field(page, 'Code').fill((await site.inbox.next(email)).code);
  await page.keyboard.press('Enter');
}

export async function expectAccessible(page) {
  expect(await seriousFindings(page)).toEqual([]);
}
