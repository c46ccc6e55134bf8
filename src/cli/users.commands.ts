import { Command, InvalidArgumentError, Option } from 'commander';
import iconv from 'iconv-lite';
import { TIERS } from '../config/index.js';
import { TENANT_ROLES } from '../context/index.js';
import { Columns, FIELD_NAMES, FORMATS, roleNamed } from '../transfer/index.js';
import { exportUsers } from './users-export.command.js';
import { importUsers } from './users-import.command.js';

function encodingNamed(name: string): string {
  if (iconv.encodingExists(name)) return name;
  throw new InvalidArgumentError('Try utf-8, utf-16le, shift_jis or windows-1252.');
}

/** Reads an option of the form `NAME=MEANING`, which may be repeated. */
function pairs<Meaning>(meaningOf: (text: string) => Meaning | undefined, choices: string) {
  return (pair: string, earlier: [string, Meaning][] = []) => {
    const [, name, text = ''] = /^(.+)=([^=]+)$/.exec(pair) ?? [];
    const meaning = meaningOf(text);
    if (!name || !meaning) throw new InvalidArgumentError(`After the = comes one of ${choices}.`);
    return [...earlier, [name, meaning] as [string, Meaning]];
  };
}

const columns = pairs((text) => new Columns().fieldOf(text), FIELD_NAMES.join(', '));
const roles = pairs(
  (text) => TENANT_ROLES.find((role) => role === roleNamed(text)),
  'viewer, user, admin',
);

export function addUserCommands(program: Command): void {
  const users = program.command('users').description('move users in and out');

  users
    .command('import')
    .description("create users from CSV, JSON, JSON Lines, or Auth0's or Keycloak's exports")
    .argument('<file...>', 'may be gzipped; rows about one user are merged')
    .option('--dry-run', 'report what would happen, and change nothing')
    .option('--encoding <name>', 'such as shift_jis; detected if not given', encodingNamed)
    .option('--column <name=field>', 'what a column means, such as "Work mail=email"', columns)
    .option('--role <name=role>', 'what a role means, such as "Editor=user"', roles)
    .option('--tenant <tenant>', 'the slug, name or id of a tenant for rows that name none')
    .option('--no-create-tenants', 'refuse a row whose tenant does not exist')
    .addOption(new Option('--plan <plan>', 'of new tenants').choices(TIERS).default('free'))
    .option('--drop-bad-hashes', 'import a user whose hash is refused, without a password')
    .action(importUsers);

  users
    .command('export')
    .description('write every user, with their password hash, as import reads them')
    .option('-o, --output <file>', 'readable by its owner only; standard output if not given')
    .addOption(
      new Option('--format <format>', "by the file's ending if not given, or else csv").choices(
        Object.keys(FORMATS),
      ),
    )
    .action(exportUsers);
}
