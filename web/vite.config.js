import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, because `basePath` is known only when the server starts. It writes the HTML itself.
  base: './',
  logLevel: 'error',
  build: {
    outDir: '../dist/web',
    emptyOutDir: true,
    manifest: 'manifest.json',
    license: { fileName: 'licenses.md' },
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    rolldownOptions: { input: `${import.meta.dirname}/main.tsx` },
  },
});
