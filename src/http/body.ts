import type { IncomingMessage } from 'node:http';
import { type ParsedUrlQueryInput, stringify } from 'node:querystring';
import { applyDecorators, SetMetadata } from '@nestjs/common';
import { ApiConsumes } from '@nestjs/swagger';
import { MonbanError } from './monban.error.js';

const BODY_LIMIT = 64 * 1024;
const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;
const FORM_TYPE = /^application\/x-www-form-urlencoded\s*(;|$)/i;
const TAKES_FORM = Symbol('monban.takesForm');
const UTF8 = new TextDecoder('utf-8', { fatal: true });

const badBody = (message: string) => MonbanError.invalid({ field: 'body', message });

export const mayHaveBody = ({ headers }: IncomingMessage): boolean =>
  'content-type' in headers || 'content-length' in headers || 'transfer-encoding' in headers;

/** A form's fields, or why there are none. The route refuses it, in OAuth's terms. */
export type Form = URLSearchParams | 'malformed' | 'too_large';

/** Declares one of OAuth's routes. Its `body` is a {@link Form}. */
export const TakesForm = () =>
  applyDecorators(SetMetadata(TAKES_FORM, true), ApiConsumes('application/x-www-form-urlencoded'));

export const takesForm = (handler: object): boolean => Reflect.hasMetadata(TAKES_FORM, handler);

/**
 * An empty body is fine under any type, since many clients label an empty POST. Otherwise only JSON
 * is, which a form on another site cannot send.
 */
export async function takeJsonBody(request: IncomingMessage): Promise<unknown> {
  const { bytes, contentType } = await take(request);
  if (!bytes) throw new MonbanError('too_large');
  if (bytes.length === 0) return undefined;
  if (!JSON_TYPE.test(contentType)) throw new MonbanError('unsupported_media_type');
  try {
    return JSON.parse(UTF8.decode(bytes));
  } catch {
    throw badBody('must be well-formed JSON in UTF-8');
  }
}

export async function takeForm(request: IncomingMessage): Promise<Form> {
  const { bytes, contentType } = await take(request);
  if (!bytes) return 'too_large';
  if (bytes.length === 0 || FORM_TYPE.test(contentType))
    return new URLSearchParams(bytes.toString());
  return JSON_TYPE.test(contentType) ? fieldsOf(bytes) : 'malformed';
}

/** Auth0 also takes a form's fields as a JSON object, and many apps written for it send one. */
function fieldsOf(json: Buffer): Form {
  try {
    const fields = Object.entries(JSON.parse(UTF8.decode(json)) as Record<string, string>);
    return fields.every(([, value]) => typeof value === 'string')
      ? new URLSearchParams(fields)
      : 'malformed';
  } catch {
    return 'malformed';
  }
}

/**
 * Reads in place of the platform's parser, so that limit and errors are the same in every host app.
 * A body over the limit has no `bytes`.
 */
async function take(request: IncomingMessage) {
  const { headers } = request;
  const contentType = headers['content-type'] ?? '';
  const read = () =>
    request.readableEnded ? parsedEarlier(request, contentType) : collect(request);
  const bytes = Number(headers['content-length']) > BODY_LIMIT ? undefined : await read();

  // With these gone, the platform's parser does not wait for a body that has been read.
  delete headers['content-type'];
  delete headers['content-length'];
  delete headers['transfer-encoding'];
  return { bytes, contentType };
}

/** An Express app that was set up before Nest was given it may have a parser ahead of the edge. */
function parsedEarlier(
  { body }: IncomingMessage & { body?: unknown },
  contentType: string,
): Buffer | undefined {
  const isForm = FORM_TYPE.test(contentType);
  const text = () => (isForm ? stringify(body as ParsedUrlQueryInput) : JSON.stringify(body));
  const isUnparsed = Buffer.isBuffer(body) || typeof body === 'string';
  const bytes = Buffer.from(isUnparsed ? body : (text() ?? ''));
  return bytes.length > BODY_LIMIT ? undefined : bytes;
}

function collect(request: IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > BODY_LIMIT) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(badBody('was cut off')));
  });
}
