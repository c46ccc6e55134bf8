import { createServer } from 'node:http';
import { parse, serialize } from 'cookie';
import { page } from './page.js';
import { ROUTES } from './routes.js';

const { PORT = 4000, APP_URL = `http://localhost:${PORT}` } = process.env;

/** `SameSite=Lax` also keeps other sites from posting to the routes. An empty value deletes. */
const cookieFor = ([name, value]) =>
  serialize(name, value, {
    httpOnly: true,
    sameSite: 'lax',
    secure: APP_URL.startsWith('https:'),
    maxAge: value ? 3600 : 0,
  });

async function answer(request) {
  try {
    const url = new URL(APP_URL + request.url);
    const route = ROUTES.get(`${request.method} ${url.pathname}`);
    if (!route) return { status: 404 };
    return await route({ request, url, cookies: parse(request.headers.cookie ?? '') });
  } catch (error) {
    // `error.error` is the provider's code, such as `access_denied`.
    return { status: 400, html: page({ problem: error.error ?? error.message }) };
  }
}

createServer(async (request, response) => {
  const { location, status = location ? 303 : 200, cookies = {}, html } = await answer(request);
  response.writeHead(status, {
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-store',
    'set-cookie': Object.entries(cookies).map(cookieFor),
    ...(location && { location: String(location) }),
  });
  response.end(html);
}).listen(PORT, '127.0.0.1', () => console.log(`Listening on ${APP_URL}`));
