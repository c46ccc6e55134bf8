import { Field, type FieldOptions, matching, RecordField } from '../http/index.js';

/** They travel with every request of the tenant or the licensee. */
const MAX_FEATURES = 100;
const NAMES = `up to ${MAX_FEATURES} names of 1 to 64 letters, digits or _ . : -`;

const areNames = (names: unknown[]) =>
  names.length <= MAX_FEATURES && names.every(matching(/^[\p{L}\p{N}_.:-]{1,64}$/u));

export const FeatureListField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: [String] },
      accepts: (value) => Array.isArray(value) && areNames(value),
      expected: `a list of ${NAMES}`,
    },
    options,
  );

export const FeatureSwitchesField = (options?: FieldOptions) =>
  RecordField(
    (switches) =>
      areNames(Object.keys(switches)) &&
      Object.values(switches).every((value) => value === null || typeof value === 'boolean'),
    `an object that maps ${NAMES} to true, false or null`,
    options,
  );
