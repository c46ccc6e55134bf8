export * from '../../support/index.js';
export * from './answers.js';
export * from './app.js';
export * from './keys.js';
export * from './listener.js';
export * from './tab.js';
export * from './time.js';
