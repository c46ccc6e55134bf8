import type { Exchange, Form } from '../../http/index.js';
import { OAuthError } from '../oauth.error.js';

const invalid = (description: string, status?: number) =>
  new OAuthError('invalid_request', description, undefined, status);

/** A protocol request's parameters: the form of a POST, and otherwise the query. */
export function paramsOf({ request, body }: Exchange): URLSearchParams {
  if (request.method !== 'POST') {
    return new URLSearchParams(/\?(.*)/s.exec(request.originalUrl ?? request.url)?.[1]);
  }
  const form = body as Form | undefined;
  if (form === 'too_large') throw invalid('the body is larger than 64 KB', 413);
  if (form === undefined || form instanceof URLSearchParams) return new URLSearchParams(form);
  throw invalid('the body must be a form, or a JSON object of strings');
}

/** RFC 6749, section 3.1: no parameter comes twice, and an empty one counts as left out. */
export function single(params: URLSearchParams, name: string): string | undefined {
  const [value, second] = params.getAll(name);
  if (second !== undefined) throw invalid(`'${name}' parameter must not be provided twice`);
  return value || undefined;
}
