// The ceiling for sign-in: one comparison for each request, and nothing else.
import { randomUUID } from 'node:crypto';
import bcrypt from 'bcrypt';
import { listen } from './listen.js';

const password = randomUUID();
const hash = await bcrypt.hash(password, Number(process.env.COST));

listen(async (_request, response) => response.end(String(await bcrypt.compare(password, hash))));
