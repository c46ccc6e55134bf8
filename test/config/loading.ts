import { ConfigError, loadConfig } from '../../src/config/index.js';

export const SECRET = 'a secret for tests that protects nothing';

/** The least that production accepts. Nothing connects to these addresses. */
export const PRODUCTION = {
  NODE_ENV: 'production',
  AUTH_SECRET: SECRET,
  DATABASE_URL: 'postgres://127.0.0.1/monban',
  SMTP_URL: 'smtp://127.0.0.1',
  PUBLIC_URL: 'https://id.example.com',
};

export const load = (options = {}, env: object = { AUTH_SECRET: SECRET }) =>
  loadConfig({ options, env });

/** The error with which `start` is refused. */
export function refusal(start) {
  try {
    start();
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
  throw new Error('The settings were accepted');
}

export const named = ({ problems }) => problems.map(({ setting }) => setting).sort();

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** One text as editors and shells save it. */
export const SAVED_AS = [
  ['UTF-8', (text) => text],
  ['UTF-8 with a BOM', (text) => `\uFEFF${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16 from PowerShell', (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 without a BOM', utf16],
  ['big-endian UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
];
