import {
  Field,
  type FieldOptions,
  matching,
  MonbanError,
  withoutSeparators,
} from '../../http/index.js';

const isCodeText = matching(/^\d{6,10}$/);
const isCodeNumber = (value: unknown) => typeof value === 'number' && /^\d{1,10}$/.test(`${value}`);

/** A code as people paste or type it. What cannot be a code is a 400, and uses no attempt. */
export const CodeField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: '123456' },
      normalise: withoutSeparators,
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
