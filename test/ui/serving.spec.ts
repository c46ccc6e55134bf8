import { request } from 'node:http';
import { Controller, Get } from '@nestjs/common';
import { loadConfig } from '../../src/config/index.js';
import { PLATFORMS, useHosts } from '../host/host.js';
import { useMonban, useServers } from '../support/index.js';

const unescaped = (html) =>
  html
    .replace(/&#x(\w+);/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
    .replace(
      /&(quot|lt|gt|#39|amp);/g,
      (_, name) => ({ quot: '"', lt: '<', gt: '>', '#39': "'", amp: '&' })[name],
    );
const attribute = (html, name) => unescaped(html.match(`${name}="([^"]*)"`)[1]);

/** `fetch` would tidy the path before it was sent. */
const statusOf = (url, path) =>
  new Promise((resolve, reject) => {
    request(url, { path }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

describe('the pages', () => {
  const name = '"><script>&amp;</script>';
  const monban = useMonban({ 'brand.name': name, 'brand.logo': 'https://example.com/logo.svg' });
  const start = useServers();
  const get = (path) => fetch(monban.url + path, { redirect: 'manual' });
  const page = async () => (await get('/ui/')).text();

  it('are where the server’s root leads', async () => {
    expect((await get('/')).headers.get('location')).toBe('/ui/');
  });

  it.each(['/ui', '/ui/', '/ui/admin/tenants/1/members?q=a'])(
    'answer %s under a strict policy',
    async (path) => {
      const { status, headers } = await get(path);
      expect(status).toBe(200);
      expect(Object.fromEntries(headers)).toMatchObject({
        'content-type': 'text/html; charset=utf-8',
        'cache-control': 'no-store',
        'referrer-policy': 'no-referrer',
      });
      const policy = headers.get('content-security-policy');
      expect(policy.split('; ')).toEqual(
        expect.arrayContaining([
          "script-src 'self'",
          "style-src 'self'",
          "frame-ancestors 'none'",
          "img-src 'self' data: https://example.com",
        ]),
      );
      expect(policy).not.toContain('unsafe');
    },
  );

  it('get their settings as text, whatever those hold', async () => {
    const html = await page();
    expect(html.match(/<script/g)).toHaveLength(1);
    expect(JSON.parse(attribute(html, 'data-settings')).brand.name).toBe(name);
  });

  it('have assets that are cached for good, and compressed for those who ask', async () => {
    const script = monban.url + attribute(await page(), 'src');
    const asking = (encodings) => fetch(script, { headers: { 'accept-encoding': encodings } });
    const [packed, plain] = [await asking('br, gzip'), await asking('gzip;q=0, identity')];

    expect(packed.headers.get('cache-control')).toContain('immutable');
    expect(packed.headers.get('content-encoding')).toBe('gzip');
    expect(plain.headers.get('content-encoding')).toBeNull();
    expect(await packed.text()).toBe(await plain.text());
  });

  it.each([
    'gone.js',
    '../manifest.json',
    '..%2f..%2f..%2fpackage.json',
    '..\\manifest.json',
    '%00',
    '__proto__',
  ])('have no asset %s', async (asset) =>
    expect(await statusOf(monban.url, `/ui/assets/${asset}`)).toBe(404),
  );

  it('are not in the OpenAPI document', async () => {
    const { paths } = await (await get('/openapi.json')).json();
    expect(Object.keys(paths).filter((path) => /^\/(ui|$)/.test(path))).toEqual([]);
  });

  it('move with basePath', async () => {
    const { url } = await start({ basePath: '/identity' });
    for (const from of [new URL(url).origin, url])
      expect((await fetch(from)).url).toBe(`${url}/ui/`);
  });

  it('are gone with ui.enabled: false', async () => {
    const { url } = await start({ 'ui.enabled': false });
    for (const path of ['/', '/ui/', '/ui/sign-in']) expect(await statusOf(url, path)).toBe(404);
  });

  it.each(['javascript:alert(1)', '//example.com/a.png', 'https://a;script-src/a.png', 'logo.png'])(
    'refuse the logo %s',
    (logo) => {
      expect(() => loadConfig({ options: { brand: { logo } }, env: {} })).toThrow('brand.logo');
    },
  );
});

describe.each(PLATFORMS)('the pages in a host app (%s)', (platform) => {
  @Controller()
  class Home {
    @Get(['', 'ui'])
    home() {
      return 'The host';
    }
  }
  const start = useHosts({ platform, controllers: [Home] });
  const hostAnswers = async (host, path) => {
    const user = await host.signUp();
    return (await user.copy(host.url).get(path)).text;
  };

  it('sit under basePath whatever the global prefix, and leave the root alone', async () => {
    const host = await start({
      settings: { basePath: '/identity' },
      configure: (app) => app.setGlobalPrefix('api', { exclude: ['/'] }),
    });
    for (const path of ['/ui', '/ui/', '/ui/account/devices']) {
      const response = await fetch(`${host.url}/identity${path}`);
      const script = await fetch(host.url + attribute(await response.text(), 'src'));
      expect(response.headers.get('content-security-policy')).toContain("script-src 'self'");
      expect(script.headers.get('content-type')).toContain('text/javascript');
      expect(await script.text()).toContain('monban');
    }
    expect(await statusOf(host.url, '/identity/ui/assets/gone.js')).toBe(404);
    expect(await hostAnswers(host, '/')).toBe('The host');
  });

  it('leave /ui to the host when they are off', async () => {
    expect(await hostAnswers(await start({ settings: { 'ui.enabled': false } }), '/ui')).toBe(
      'The host',
    );
  });

  it('stop the start rather than hide a route of the host', async () => {
    await expect(start()).rejects.toThrow(/ui\.enabled.*GET \/ui in Home/s);
  });
});
