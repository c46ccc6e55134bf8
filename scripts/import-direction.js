import { dirname, relative, resolve, sep } from 'node:path';

const SOURCE = resolve(import.meta.dirname, '../src');

/** `src/auth/jwt/x.ts` is in the layer `auth`, at `jwt/x`. A file directly in src/ is its own layer. */
function locate(file) {
  const [layer, ...rest] = relative(SOURCE, file)
    .replace(/\.[jt]sx?$/, '')
    .split(sep);
  return { layer, entry: rest.join('/') };
}

/** An ESLint rule: imports point down the given list of layers, and go through `index.ts`. */
export const importDirection = {
  meta: { type: 'problem', schema: [{ type: 'array', items: { type: 'string' } }] },

  create(context) {
    const [layers] = context.options;
    const from = locate(context.filename).layer;

    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const { layer, entry } = locate(resolve(dirname(context.filename), source.value));
      if (layer === from || layer === '..') return;
      if (layers.indexOf(layer) < layers.indexOf(from)) {
        context.report({
          node: source,
          message: `${from} may not import ${layer}, which is above it.`,
        });
      } else if (entry && entry !== 'index') {
        context.report({ node: source, message: `Import ${layer} through its index.ts.` });
      }
    }

    return {
      Program(node) {
        if (layers.includes(from)) return;
        context.report({ node, message: `Give ${from} its place in the list of layers.` });
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
