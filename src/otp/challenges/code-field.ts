import { Field, type FieldOptions, matching, MonbanError } from '../../http/index.js';

/** Spaces, invisible marks, dashes, and the minus and long-vowel signs that a Japanese keyboard gives for one. */
const SEPARATORS = /[\s\p{Default_Ignorable_Code_Point}\p{Pd}\u2212\u30fc]/gu;

const isCodeText = matching(/^\d{6,10}$/);
const isCodeNumber = (value: unknown) => typeof value === 'number' && /^\d{1,10}$/.test(`${value}`);

/** A code as people paste or type it. What cannot be a code is a 400, and uses no attempt. */
export const CodeField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: '123456' },
      normalise: (text) => text.normalize('NFKC').replace(SEPARATORS, ''),
      accepts: (value) => isCodeText(value) || isCodeNumber(value),
      expected: 'the digits in the mail',
    },
    options,
  );

export function codeOf(request: { otpCode?: string | number; code?: string | number }) {
  const code = request.otpCode ?? request.code;
  if (code === undefined) throw MonbanError.invalid({ field: 'otpCode', message: 'is required' });
  return code;
}
