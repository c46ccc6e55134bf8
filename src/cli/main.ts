#!/usr/bin/env node
import 'reflect-metadata';
import { Command, Option } from 'commander';
import { VERSION } from '../config/index.js';
import { MonbanError } from '../http/index.js';
import { createAdmin } from './admin-create.command.js';
import { verifyAudit } from './audit-verify.command.js';
import { rotateKeys } from './keys-rotate.command.js';
import { migrate } from './migrate.command.js';
import { serve } from './serve.command.js';

const program = new Command('monban')
  .description('Sign-in, tenants and licences. Settings come from monban.yaml and the environment.')
  .version(VERSION)
  .showHelpAfterError();

program.command('serve').description('migrate the database and start the server').action(serve);

program.command('migrate').description('migrate the database and exit').action(migrate);

program
  .command('admin')
  .description('manage system admins')
  .command('create')
  .description('create a system admin, with a tenant')
  .requiredOption('--email <address>', 'the address to sign in with')
  .option('--password <password>', 'generated and printed if not given')
  .addOption(
    new Option(
      '--password-stdin',
      'read the password from standard input, out of sight of `ps`',
    ).conflicts('password'),
  )
  .action(createAdmin);

// A server's start does not pay for loading the file readers.
if (process.argv[2] !== 'serve') (await import('./users.commands.js')).addUserCommands(program);

program
  .command('keys')
  .description('manage signing keys')
  .command('rotate')
  .description('sign with the next keys from now on; nobody is signed out')
  .action(rotateKeys);

program
  .command('audit')
  .description('check the audit log')
  .command('verify')
  .description('check that no sealed event was changed, removed or inserted')
  .option('--seal <seal>', 'the latest seal in the log, to notice a cut-off tail')
  .action(verifyAudit);

function explain(error: unknown): string {
  if (error instanceof MonbanError && error.fieldErrors.length > 0) {
    return error.fieldErrors.map(({ field, message }) => `--${field} ${message}`).join('\n');
  }
  return error instanceof Error ? error.message : String(error);
}

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`${explain(error)}\n`);
  process.exit(1);
});
