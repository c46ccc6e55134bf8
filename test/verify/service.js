// Another team's service, on the built package. It must end by itself once it has closed.
import { once } from 'node:events';
import { createVerifier, expressAuth, fastifyAuth } from 'monban/verify';

const [platform, options] = process.argv.slice(2);
const verifier = createVerifier(JSON.parse(options));
const app = (await import(platform)).default();

if (platform === 'express') app.use(expressAuth(verifier));
else app.addHook('onRequest', fastifyAuth(verifier));
app.get('/whoami', (request, response) => void response.send({ sub: request.auth.sub }));

const server = platform === 'express' ? app : (await app.ready()).server;
const listening = server.listen(0, '127.0.0.1');
await once(listening, 'listening');
console.log(`http://127.0.0.1:${listening.address().port}`);

await once(process, 'SIGTERM');
listening.close();
await verifier.close();
