import type { IncomingMessage } from 'node:http';
import { MonbanError } from './monban.error.js';

const BODY_LIMIT = 64 * 1024;
const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

const badBody = (message: string) => MonbanError.invalid({ field: 'body', message });

export const mayHaveBody = ({ headers }: IncomingMessage): boolean =>
  'content-type' in headers || 'content-length' in headers || 'transfer-encoding' in headers;

/**
 * Reads the body in place of the platform's parser, so that the limit and the errors are the same
 * in every host app. An empty body is fine under any type, since many clients label an empty POST.
 * Otherwise only JSON is, which a form on another site cannot send.
 */
export async function takeJsonBody(request: IncomingMessage): Promise<unknown> {
  const { headers } = request;
  const contentType = headers['content-type'] ?? '';
  if (Number(headers['content-length']) > BODY_LIMIT) throw new MonbanError('too_large');
  const bytes = request.readableEnded ? parsedEarlier(request) : await collect(request);

  // With these gone, the platform's parser does not wait for a body that has been read.
  delete headers['content-type'];
  delete headers['content-length'];
  delete headers['transfer-encoding'];

  if (bytes.length === 0) return undefined;
  if (!JSON_TYPE.test(contentType)) throw new MonbanError('unsupported_media_type');
  try {
    return JSON.parse(UTF8.decode(bytes));
  } catch {
    throw badBody('must be well-formed JSON in UTF-8');
  }
}

/** An Express app that was set up before Nest was given it may have a parser ahead of the edge. */
function parsedEarlier({ body }: IncomingMessage & { body?: unknown }): Buffer {
  const isUnparsed = Buffer.isBuffer(body) || typeof body === 'string';
  const bytes = Buffer.from(isUnparsed ? body : (JSON.stringify(body) ?? ''));
  if (bytes.length > BODY_LIMIT) throw new MonbanError('too_large');
  return bytes;
}

function collect(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > BODY_LIMIT) reject(new MonbanError('too_large'));
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(badBody('was cut off')));
  });
}
