import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createAuthClient } from '../../src/client/index.js';
import { AuthProvider, useAuth } from '../../src/react/index.js';

const BUNDLE = `
  import { build } from 'vite';
  const lib = { entry: 'dist/src/client/index.js', formats: ['iife'], name: 'monban' };
  const [{ output }] = await build({ configFile: false, logLevel: 'silent', build: { lib, write: false } });
  console.log(JSON.stringify({ code: output[0].code, modules: output[0].moduleIds }));`;

describe('monban/client', () => {
  it('has no dependencies and is under 6 KB gzipped', () => {
    const { code, modules } = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', BUNDLE]),
    );

    expect(modules.filter((id) => !id.includes('/src/client/'))).toEqual([]);
    expect(code).toContain('/auth/refresh');
    expect(gzipSync(code).length).toBeLessThan(6000);
  });
});

describe('monban/react', () => {
  const Status = () => useAuth().status;

  it('renders as loading on a server, and calls nothing', () => {
    const calls = [];
    const client = createAuthClient({ fetch: (...call) => calls.push(call) });

    expect(renderToString(createElement(AuthProvider, { client }, createElement(Status)))).toBe(
      'loading',
    );
    expect(calls).toEqual([]);
  });

  it('says what is missing without a provider', () => {
    expect(() => renderToString(createElement(Status))).toThrow('<AuthProvider>');
  });
});
