import { AuthError } from '../lib/auth';
import { useErrorMessages } from './error-messages';
import { useLanguage } from './language';

type Sentences = Partial<Record<string, string>>;

/** An area's own sentences, by error code and by field name. They win over the shared ones. */
export interface Wording {
  codes?: Sentences;
  fields?: Sentences;
}

export const codeOf = (error: unknown) => (error instanceof AuthError ? error.code : undefined);

/** Puts errors into plain sentences. Neither a status nor the server's own text is ever shown. */
export function useErrorText(own: Wording = {}) {
  const text = useErrorMessages();
  const language = useLanguage();
  const codes: Sentences = { ...text.codes, ...own.codes };
  const fields: Sentences = { ...text.fields, ...own.fields };

  function inSeconds(seconds: number): string {
    const format = new Intl.RelativeTimeFormat(language);
    if (seconds > 5400) return format.format(Math.ceil(seconds / 3600), 'hour');
    if (seconds > 90) return format.format(Math.ceil(seconds / 60), 'minute');
    return format.format(seconds, 'second');
  }

  return {
    sentence(error: unknown): string {
      if (!(error instanceof AuthError)) return text.unknown;
      const { code, retryAfter } = error;
      if (code === 'rate_limited' && retryAfter) return text.wait(inSeconds(retryAfter));
      return codes[code] ?? text.unknown;
    },
    field(name: string, serverMessage = ''): string {
      if (serverMessage === 'is required') return text.required;
      const length = /^must be one line.* (\d+) characters/.exec(serverMessage)?.[1];
      return fields[name] ?? (length ? text.tooLong(length) : text.invalid);
    },
  };
}
