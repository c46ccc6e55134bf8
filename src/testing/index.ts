import 'reflect-metadata';

export { startTestApp, type TestApp, type TestAppOptions } from './test-app.js';
export type { TestClient, TestRequest } from './test-client.js';
export type { TestLicense, TestUser } from './test-users.js';
