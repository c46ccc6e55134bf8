import { randomBytes, randomUUID } from 'node:crypto';
import { Monban, newEmail, PASSWORD } from '../support/index.js';

/** Every operation of /openapi.json, with the schemas of its query's or its body's fields. */
export async function readOperations() {
  const monban = await new Monban().start();
  const { body } = await monban.client().get('/openapi.json');
  await monban.stop();

  const resolved = (schema) => {
    const name = (schema.allOf?.[0] ?? schema).$ref?.split('/').at(-1);
    const { properties, ...rest } = name ? body.components.schemas[name] : schema;
    return properties ? { ...rest, properties: mapValues(properties, resolved) } : rest;
  };

  return Object.entries(body.paths).flatMap(([path, verbs]) =>
    Object.entries(verbs).map(([verb, { parameters, requestBody, security }]) => {
      const [type, content] = Object.entries(requestBody?.content ?? {})[0] ?? [];
      const query = parameters.filter((each) => each.in === 'query');
      const { properties, required = [] } = content
        ? resolved(content.schema)
        : {
            properties: Object.fromEntries(query.map(({ name, schema }) => [name, schema])),
            required: query.filter((each) => each.required).map(({ name }) => name),
          };
      const method = verb.toUpperCase();
      const isGuarded = security.length > 0;
      return { route: `${method} ${path}`, method, path, type, properties, required, isGuarded };
    }),
  );
}

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

export const newName = () => `n${randomBytes(6).toString('hex')}`;

const BY_FORMAT = {
  email: newEmail,
  password: () => PASSWORD,
  uuid: randomUUID,
  'date-time': () => '2099-01-31T09:00:00Z',
};

/** A value that the schema allows, or that `known` has under the field's name or format. */
export function sampleOf(schema, name, known) {
  const given = known[name] ?? known[schema.format] ?? schema.example ?? schema.enum?.[0];
  if (given !== undefined) return given;
  if (schema.type === 'boolean') return true;
  if (schema.type === 'integer') return Math.max(1, schema.minimum ?? 1);
  if (schema.type === 'array') return [sampleOf(schema.items, name, known)];
  if (schema.type !== 'object') return (BY_FORMAT[schema.format] ?? newName)();
  return mapValues(schema.properties ?? { key: { type: 'boolean' } }, (inner, key) =>
    sampleOf(inner, key, known),
  );
}
