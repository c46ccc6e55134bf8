import { type SyntheticEvent, useState } from 'react';
import { useErrorText, type Wording } from '../i18n';
import { AuthError } from '../lib/auth';

/** A form's values by field name. `text` is `''` for a field that is empty or absent. */
export interface Values {
  text: (name: string) => string;
  checked: (name: string) => boolean;
  data: FormData;
  form: HTMLFormElement;
}

/** Throw it from a submit handler to refuse one field, with a sentence of your own. */
export class FieldProblem extends Error {
  constructor(
    readonly field: string,
    sentence: string,
  ) {
    super(sentence);
  }
}

const FIELD_OF_CODE: Partial<Record<string, string[]>> = {
  email_taken: ['email'],
  username_taken: ['username'],
  slug_taken: ['slug'],
  otp_invalid: ['otpCode', 'code'],
};

type Failure = { error?: string; fields: Partial<Record<string, string>> };
const NO_FAILURE: Failure = { fields: {} };

export type Submission = ReturnType<typeof useSubmit>;

/**
 * Runs `action` when a `<Form>` is submitted, and words what it throws: beside the field that has
 * the API's name for it, or else above the form.
 */
export function useSubmit(action: (values: Values) => unknown, wording?: Wording) {
  const words = useErrorText(wording);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState(NO_FAILURE);

  function fieldsIn(error: unknown): [string, string][] {
    if (error instanceof FieldProblem) return [[error.field, error.message]];
    if (!(error instanceof AuthError)) return [];
    const names = FIELD_OF_CODE[error.code];
    if (names) return names.map((field) => [field, words.sentence(error)]);
    return (error.problem.errors ?? []).map(({ field, message }) => [
      field,
      words.field(field, message),
    ]);
  }

  function fail(form: HTMLFormElement, found: [string, string][], error?: unknown): void {
    const controls = [...form.querySelectorAll<HTMLInputElement>('[name]:not([hidden])')];
    const first = controls.find(({ name }) => found.some(([field]) => field === name));
    setFailure(
      first ? { fields: Object.fromEntries(found) } : { fields: {}, error: words.sentence(error) },
    );
    first?.focus();
  }

  async function submit(form: HTMLFormElement): Promise<void> {
    // The browser's own bubbles would be in its language rather than the page's.
    const invalid = [...form.querySelectorAll<HTMLInputElement>('[name]:invalid')].map(
      ({ name, validity }): [string, string] => [
        name,
        words.field(name, validity.valueMissing ? 'is required' : ''),
      ],
    );
    if (invalid.length > 0) return fail(form, invalid);

    const data = new FormData(form);
    const text = (name: string) => (data.get(name) as string | null) ?? '';
    setBusy(true);
    setFailure(NO_FAILURE);
    try {
      await action({ text, checked: (name) => data.has(name), data, form });
    } catch (error) {
      fail(form, fieldsIn(error), error);
    } finally {
      setBusy(false);
    }
  }

  function onSubmit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    event.stopPropagation();
    if (!busy) void submit(event.currentTarget);
  }

  return { ...failure, busy, onSubmit };
}
