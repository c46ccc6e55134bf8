import type { OwnRoutes } from '../http/index.js';

export type RouteLabeller = (url: string) => string;

const isPattern = (path: string) => /[:*]/.test(path);

const matcherOf = (path: string) =>
  new RegExp(
    `^${path
      .replaceAll('.', '\\.')
      .replace(/:\w+/g, '[^/]+')
      .replace(/\/\*\w*/, '(/.*)?')}$`,
  );

/** Names a URL by its route's pattern. No label comes from the request, so callers cannot add series. */
export function routeLabeller(routes: OwnRoutes['all'], basePath: string): RouteLabeller {
  const paths = [...new Set(routes.map(({ path }) => path)), `${basePath}/ui/*`];
  const fixed = new Map(paths.filter((path) => !isPattern(path)).map((path) => [path, path]));
  const patterns = paths.filter(isPattern).map((path) => ({ path, matcher: matcherOf(path) }));

  return (url) => {
    const [given = ''] = url.split('?', 1);
    const path = given.endsWith('/') ? given.slice(0, -1) : given;
    return fixed.get(path) ?? patterns.find(({ matcher }) => matcher.test(path))?.path ?? 'other';
  };
}
