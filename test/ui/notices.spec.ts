import { useServers } from '../support/index.js';

const start = useServers();

async function errorPage(monban, query, language = 'en') {
  const headers = { accept: 'text/html', 'accept-language': language };
  const response = await fetch(`${monban.url}/authorize?${new URLSearchParams(query)}`, {
    headers,
  });
  return { policy: response.headers.get('content-security-policy'), html: await response.text() };
}

describe('a notice', () => {
  it('is in the best liked language that there is', async () => {
    const monban = await start();
    for (const [header, language] of [
      ['ja-JP,ja;q=0.9,en;q=0.8', 'ja'],
      ['fr, en;q=0.2, JA;q=0.5', 'ja'],
      ['ja;q=0, de', 'en'],
      ['constructor, *;q=x', 'en'],
    ]) {
      expect((await errorPage(monban, {}, header)).html).toContain(`<html lang="${language}">`);
    }
  });

  it('keeps names as text, and allows no script', async () => {
    const monban = await start({ 'brand.name': '<i>Acme</i>' });
    const { html, policy } = await errorPage(monban, { client_id: '<i>' });
    expect(html).toContain('&#60;i&#62;Acme');
    expect(html).not.toContain('<i>');
    expect(policy).toMatch(/^default-src 'none'/);
    expect(policy).not.toMatch(/script-src|unsafe/);
  });

  it('needs nothing under /ui when the pages are off', async () => {
    const { html } = await errorPage(await start({ 'ui.enabled': false }), {});
    expect(html).toContain('This request cannot be completed');
    expect(html).not.toContain('/ui');
  });
});
