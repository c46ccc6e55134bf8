import { z } from 'zod';
import { ConfigError, envNameOf } from './config.error.js';
import { settingsSchema } from './settings.schema.js';

export type Environment = Readonly<Record<string, string | undefined>>;

type Tree = Record<string, unknown>;

const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function pathsOf(type: unknown, path: string[] = []): string[] {
  const inner = type instanceof z.ZodPrefault ? type.unwrap() : type;
  if (!(inner instanceof z.ZodObject)) return [path.join('.')];
  return Object.entries(inner.shape).flatMap(([key, child]) => pathsOf(child, [...path, key]));
}

/** The dotted name of every setting. */
export const SETTING_NAMES: readonly string[] = pathsOf(settingsSchema);

function put(tree: Tree, name: string, value: unknown): void {
  const [key = '', ...rest] = name.split('.');
  if (rest.length === 0) {
    tree[key] = value;
    return;
  }
  const branch = Object.hasOwn(tree, key) && isTree(tree[key]) ? tree[key] : {};
  tree[key] = branch;
  put(branch, rest.join('.'), value);
}

/** Lists settings by dotted name, so that `auth.method: jwt` and its nested form are the same. */
function flatten(tree: Tree, prefix = ''): [string, unknown][] {
  return Object.entries(tree).flatMap(([key, value]): [string, unknown][] => {
    const name = prefix + key;
    const isGroup = SETTING_NAMES.some((known) => known.startsWith(`${name}.`));
    if (isGroup && isTree(value)) return flatten(value, `${name}.`);
    const isBlank = value === undefined || value === null || value === '';
    return isBlank && (isGroup || SETTING_NAMES.includes(name)) ? [] : [[name, value]];
  });
}

/** Lays the environment over the given settings. A blank value counts as not set. */
export function mergeSettings(given: unknown, env: Environment): Tree {
  if (!isTree(given)) {
    throw new ConfigError([{ setting: 'The configuration', fix: 'must be a group of settings' }]);
  }
  const merged: Tree = {};
  for (const [name, value] of flatten(given)) put(merged, name, value);
  for (const name of SETTING_NAMES) {
    const value = env[envNameOf(name)];
    if (value) put(merged, name, value);
  }
  return merged;
}

/** The known settings of `tree`, less those named. */
export function withoutSettings(tree: Tree, names: readonly string[]): Tree {
  const rest: Tree = {};
  for (const [name, value] of flatten(tree)) {
    if (SETTING_NAMES.includes(name) && !names.includes(name)) put(rest, name, value);
  }
  return rest;
}
