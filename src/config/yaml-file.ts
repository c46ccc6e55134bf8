import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { ConfigError } from './config.error.js';

/** Loaded only if there is a file to read. */
const yaml = () => createRequire(import.meta.url)('yaml') as typeof Yaml;

/** Parses a settings file. The parser's messages quote the line and its secrets, so none is passed on. */
export function parseYamlFile(content: string, file: string): unknown {
  const refuse = (fix: string) => new ConfigError([{ setting: file, fix }]);
  const lineAt = (offset: number) => content.slice(0, offset).split('\n').length;

  const document = yaml().parseDocument(content, { merge: true, logLevel: 'error' });
  const [error] = document.errors;
  if (error) {
    const reason = error.code.toLowerCase().replaceAll('_', ' ');
    throw refuse(`is not valid YAML: ${reason} on line ${lineAt(error.pos[0])}`);
  }
  const markup = findValueReadAsMarkup(document);
  if (markup !== undefined) {
    throw refuse(
      `has a value that starts with !, & or * on line ${lineAt(markup)}; put it in quotes`,
    );
  }

  const settings: unknown = document.toJS() ?? {};
  if (JSON.stringify(settings).includes('\uFFFD')) throw refuse('is not UTF-8; save it as UTF-8');
  return settings;
}

/** The offset of a value, such as a password, that YAML takes for a tag, an anchor or an alias. */
function findValueReadAsMarkup(document: Yaml.Document): number | undefined {
  const { isAlias, isScalar, visit } = yaml();
  let offset = document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED')?.pos[0];
  visit(document, {
    Node(_key, node) {
      const isLost = isAlias(node)
        ? !node.resolve(document)
        : isScalar(node) && node.anchor && node.source === '';
      if (isLost) offset ??= node.range?.[0];
    },
  });
  return offset;
}
