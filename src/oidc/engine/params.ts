import type { Exchange } from '../../http/index.js';
import { OAuthError } from '../oauth.error.js';

const invalid = (description: string) => new OAuthError('invalid_request', description);

/** A protocol request's parameters: the form of a POST, and otherwise the query. */
export function paramsOf({ request, body }: Exchange): URLSearchParams {
  const isPost = request.method === 'POST';
  if (isPost && body !== undefined && !(body instanceof URLSearchParams)) {
    throw invalid('the body must be a form, or a JSON object of strings');
  }
  const query = /\?(.*)/s.exec(request.originalUrl ?? request.url)?.[1];
  return new URLSearchParams(isPost ? (body as URLSearchParams | undefined) : query);
}

/** RFC 6749, section 3.1: no parameter comes twice, and an empty one counts as left out. */
export function single(params: URLSearchParams, name: string): string | undefined {
  const [value, second] = params.getAll(name);
  if (second !== undefined) throw invalid(`'${name}' parameter must not be provided twice`);
  return value || undefined;
}
