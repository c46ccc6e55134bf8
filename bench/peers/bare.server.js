// The ceiling: node:http with no check, answering as Monban would.
import { listen } from './listen.js';

const body = process.env.BODY;
const headers = { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) };

listen((_request, response) => response.writeHead(200, headers).end(body));
