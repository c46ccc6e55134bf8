import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importDirection } from './scripts/import-direction.js';

/** The folders and files of src/, top first. Each may import only from those after it. */
const LAYERS = [
  ...['testing', 'cli', 'index', 'monban.module', 'foundation.module', 'transfer', 'metrics'],
  ...['service', 'revocations', 'oidc', 'admin', 'federation', 'ui', 'otp', 'mfa', 'auth'],
  ...['sessions', 'tenants', 'users'],
  ...['context', 'audit', 'mail', 'keys'],
  ...['http', 'database', 'log', 'config'],
  ...['verify', 'jose', 'react', 'client'],
];

export default defineConfig(
  { ignores: ['**/dist/', '**/.monban/', 'coverage/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['src/**/*.ts', 'web/**/*.{ts,tsx}', 'migrations/**/*.ts', 'ormconfig.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  { files: ['web/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX, monban: { rules: { 'import-direction': importDirection } } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'monban/import-direction': ['error', LAYERS],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'no-restricted-imports': [
        'error',
        {
          name: '@nestjs/common',
          importNames: ['forwardRef'],
          message: 'Remove the cycle instead.',
        },
      ],
    },
  },
);
