// Stands in for an application: opens the database, prints its URL, then obeys its standard input.
import { createInterface } from 'node:readline';

const [launcher, dataDir, umask] = process.argv.slice(2);
process.umask(umask);

const { openEmbeddedPostgres } = await import(launcher);
const notices = [];
const postgres = await openEmbeddedPostgres({
  dataDir,
  durable: false,
  notify: (message) => notices.push(message),
});

process.on('SIGINT', () => console.log('draining'));
console.log(JSON.stringify({ url: postgres.url, notices }));

for await (const command of createInterface({ input: process.stdin })) {
  if (command === 'release') await postgres.release();
  if (command === 'exit') process.exit();
}
