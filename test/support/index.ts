export * from './client.js';
export * from './database.js';
export * from './monban.js';
export * from './outcomes.js';
export * from './inbox.js';
export * from './ports.js';
