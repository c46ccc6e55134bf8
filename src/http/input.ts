import { applyDecorators, type Type } from '@nestjs/common';
import { ApiBody, ApiParam, ApiQuery, type ApiQueryOptions, DECORATORS } from '@nestjs/swagger';
import { plainToInstance } from 'class-transformer';
import { validateSync, type ValidationError } from 'class-validator';
import { Exchange } from './exchange.js';
import { isUuid } from './fields.js';
import { type FieldError, MonbanError } from './monban.error.js';
import { ownParameter } from './own-parameter.js';

/** Deeper than any real request, and far from what would overflow a recursive validator. */
const MAX_DEPTH = 12;
const MAX_ERRORS = 20;
const RESERVED_KEYS = new Set(['__proto__', 'constructor', 'prototype']);

/** PostgreSQL stores neither NUL nor half a surrogate pair. */
const isStorable = (text: string) => text.isWellFormed() && !text.includes('\0');

function findUnsafe(value: unknown, path: string[] = []): FieldError[] {
  const error = (message: string) => [{ field: path.join('.') || 'body', message }];
  if (typeof value === 'string')
    return isStorable(value) ? [] : error('must be valid Unicode text');
  if (typeof value !== 'object' || value === null) return [];
  if (path.length >= MAX_DEPTH) return error('is nested too deeply');
  return Object.entries(value).flatMap(([key, child]) =>
    isStorable(key) && !RESERVED_KEYS.has(key)
      ? findUnsafe(child, [...path, key])
      : error('has a key that is not allowed'),
  );
}

function flatten({ property, constraints, children = [] }: ValidationError): FieldError[] {
  const [rule, message] = Object.entries(constraints ?? {})[0] ?? [];
  if (rule === 'whitelistValidation') return [{ field: property, message: 'is not a known field' }];
  if (message) return [{ field: property, message }];
  return children
    .flatMap(flatten)
    .map((error) => ({ ...error, field: `${property}.${error.field}` }));
}

/** Checks and normalises `given` as the class's field decorators say. Unknown fields are errors. */
export function parseInput<T extends object>(shape: Type<T>, given: unknown = {}): T {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw MonbanError.invalid({ field: 'body', message: 'must be a JSON object' });
  }
  const refuse = (errors: FieldError[]) => {
    if (errors.length > 0) throw MonbanError.invalid(...errors.slice(0, MAX_ERRORS));
  };
  refuse(findUnsafe(given));
  const input = plainToInstance(shape, { ...given });
  refuse(validateSync(input, { whitelist: true, forbidNonWhitelisted: true }).flatMap(flatten));
  return input;
}

function parameter(read: (exchange: Exchange) => unknown, docs: MethodDecorator) {
  const documented: ParameterDecorator = (target, key = '') => {
    docs(target, key, Object.getOwnPropertyDescriptor(target, key) ?? {});
  };
  return ownParameter((host) => read(Exchange.in(host)), documented);
}

/** The validated JSON body. */
export const BodyOf = (shape: Type<object>, { required = true } = {}) =>
  parameter(({ body }) => parseInput(shape, body), ApiBody({ type: shape, required }));

/** One parameter a field. Given the whole class, `ApiQuery` drops each field's `enum`. */
function queryDocs(shape: Type<object>): MethodDecorator {
  const fields = shape.prototype as object;
  const keys = Reflect.getMetadata(DECORATORS.API_MODEL_PROPERTIES_ARRAY, fields) as string[];
  return applyDecorators(
    ...keys.map((key) => {
      const name = key.replace(/^:/, '');
      const field = Reflect.getMetadata(
        DECORATORS.API_MODEL_PROPERTIES,
        fields,
        name,
      ) as ApiQueryOptions;
      return ApiQuery({ ...field, name });
    }),
  );
}

/** The validated query string. */
export const QueryOf = (shape: Type<object>) =>
  parameter(({ request }) => parseInput(shape, request.query), queryDocs(shape));

/** A name in the path. It is not checked, so look it up among names that are known. */
export const TextParam = (name: string) =>
  parameter(
    ({ request }) => (request.params as Record<string, string>)[name],
    ApiParam({ name, type: String }),
  );

/** A UUID in the path. Anything else names nothing, so it is a 404. */
export const IdParam = (name = 'id') =>
  parameter(
    ({ request }) => {
      const id = (request.params as Record<string, string | undefined>)[name];
      if (!isUuid(id)) throw new MonbanError('not_found');
      return id.toLowerCase();
    },
    ApiParam({ name, schema: { type: 'string', format: 'uuid' } }),
  );
