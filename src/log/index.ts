export { announce } from './announce.js';
export { Log } from './log.js';
