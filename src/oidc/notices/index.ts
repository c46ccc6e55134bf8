export type { Notice, RenderedNotice } from './notice.js';
export { Notices } from './notices.js';
