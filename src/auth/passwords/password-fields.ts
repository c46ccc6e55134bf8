import { Field, type FieldOptions } from '../../http/index.js';

const password = (minLength: number, options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, format: 'password', minLength, maxLength: 1024 },
      // Characters are counted as code points, after accents have been joined to their letters.
      // The password itself stays as it was typed, which is how an imported hash was made.
      accepts: (value) =>
        typeof value === 'string' &&
        new RegExp(`^.{${minLength},1024}$`, 'su').test(value.normalize('NFC')),
      expected: `${minLength} to 1,024 characters long`,
    },
    options,
  );

/** NIST SP 800-63B, section 5.1.1.2: a length, and no rules about which characters. */
export const NewPasswordField = (options?: FieldOptions) => password(8, options);

/** A password to be checked. One that is too short is just wrong. */
export const PasswordField = (options?: FieldOptions) => password(1, options);
