import { text } from 'node:stream/consumers';
import { AdminCredentials, generatePassword, SystemAdmins } from '../admin/index.js';
import { parseInput } from '../http/index.js';
import { announce } from '../log/index.js';
import { withServices } from './with-services.js';

export interface AdminCreateOptions {
  email?: string;
  password?: string;
  passwordStdin?: boolean;
}

export async function createAdmin(options: AdminCreateOptions): Promise<void> {
  const given = options.passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : options.password;
  const password = given ?? generatePassword();
  const credentials = parseInput(AdminCredentials, { email: options.email, password });

  await withServices((app) => app.get(SystemAdmins).create(credentials));
  announce(`Created the system admin ${credentials.email}`);
  if (given === undefined) announce(`  Password, shown only once: ${password}`);
}
