import { isObject } from 'class-validator';

export type Values = Record<string, unknown>;

/** Another product's record, under names that Monban knows. */
export interface Translation {
  /** Left out if the record is not a person's. */
  values?: Values;
  /** Why its password cannot be carried over, in words that follow `passwordHash`. */
  hashProblem?: string;
  notes?: string[];
  /** What the format leaves out, and a second file would supply. */
  gap?: string;
}

/** Yields nothing for a record that is not in its dialect. */
export type Dialect = (record: Values) => Translation | undefined;

/** For reading into a record of unknown shape. */
export const fieldsOf = (value: unknown): Values => (isObject<Values>(value) ? value : {});

export const itemsOf = (value: unknown): Values[] =>
  Array.isArray(value) ? value.map(fieldsOf) : [];
