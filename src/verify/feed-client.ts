import type { IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { call } from './connection.js';
import type { FeedEvent } from './feed-format.js';
import type { Settings } from './options.js';
import { VerifyError } from './verify.error.js';

/** Speaks to Monban: gets a token, and reads the feed with it. */
export class FeedClient {
  private token?: string;

  constructor(
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {}

  /** The events of one connection. */
  async *read(cursor?: string): AsyncGenerator<FeedEvent> {
    let rest = '';
    for await (const text of await this.open(cursor)) {
      const blocks = (rest + (text as string)).split('\n\n');
      rest = blocks.pop() ?? '';
      yield* blocks.flatMap(eventIn);
    }
  }

  private async open(cursor?: string): Promise<IncomingMessage> {
    const isKept = this.token !== undefined;
    this.token ??= await this.newToken();
    const url = `${this.settings.url}/oauth/revocations`;
    const headers = {
      accept: 'text/event-stream',
      authorization: `Bearer ${this.token}`,
      ...(cursor && { 'last-event-id': cursor }),
    };
    const response = await call(url, { headers, signal: this.signal });
    if (response.statusCode === 200) return response;

    response.destroy();
    if (response.statusCode === 401) {
      this.token = undefined;
      if (isKept) return this.open(cursor);
    }
    throw new Error(`${url} answered ${response.statusCode}`);
  }

  private async newToken(): Promise<string> {
    const { clientId, clientSecret } = this.settings;
    const url = `${this.settings.url}/oauth/token`;
    const headers = {
      // RFC 6749, section 2.3.1: each half is encoded on its own first.
      authorization: `Basic ${btoa([clientId, clientSecret].map(encodeURIComponent).join(':'))}`,
      'content-type': 'application/x-www-form-urlencoded',
    };
    const body = 'grant_type=client_credentials';
    const response = await call(url, { headers, body, signal: this.signal });
    const answer = (await json(response).catch(() => null)) as Record<string, string> | null;
    if (answer?.access_token) return answer.access_token;

    const { statusCode: status } = response;
    const said = answer?.error ? ` ${answer.error}: ${answer.error_description}` : '';
    const cause = new Error(`${url} answered ${status}${said}`);
    const isRefusal = said && (status === 400 || status === 401);
    throw isRefusal ? new VerifyError('bad_client', { cause }) : cause;
  }
}

/** Monban writes each field on one line. A block with no data is a proxy's comment. */
function eventIn(block: string): FeedEvent[] {
  const lines = block.split('\n');
  const [name, id, data] = ['event: ', 'id: ', 'data: '].map((field) =>
    lines.find((line) => line.startsWith(field))?.slice(field.length),
  );
  return data ? [{ name, id, data: JSON.parse(data) as unknown } as FeedEvent] : [];
}
