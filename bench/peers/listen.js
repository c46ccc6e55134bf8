import { createServer } from 'node:http';

/** Prints the line that `startServer` waits for. */
export function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1', () =>
    console.log(`listening on http://127.0.0.1:${server.address().port}`),
  );
}
