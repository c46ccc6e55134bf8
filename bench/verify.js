// This folder is a package of its own, in which `monban/verify` leads here.
export * from '../dist/src/verify/index.js';
