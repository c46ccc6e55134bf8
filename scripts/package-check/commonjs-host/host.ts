// A host on Express that loads Monban with `require`. It must end by itself once it has closed.
import assert from 'node:assert/strict';
import { Controller, Get, Module } from '@nestjs/common';
import { ExecutionContext, MonbanEvents, MonbanModule, RequireLicense } from 'monban';
import { startTestApp } from 'monban/testing';
import { createVerifier } from 'monban/verify';

@Controller('hello')
class HelloController {
  constructor(private readonly context: ExecutionContext) {}

  @Get()
  @RequireLicense('hello')
  hello() {
    return this.context.getCurrentUserId();
  }
}

@Module({ imports: [MonbanModule.forRoot()], controllers: [HelloController] })
class AppModule {}

/** Never called: these fail to compile if the types have decayed to `any`. */
export function typeChecks(events: MonbanEvents) {
  events.on('user_created', ({ userId }) => userId.length);
  // @ts-expect-error There is no such event.
  events.on('user_imagined', () => {});
  // @ts-expect-error There is no such method.
  MonbanModule.forRoot({ auth: { method: 'magic' } });
  // @ts-expect-error A verifier needs a client.
  createVerifier({ issuer: 'https://id.example.com', audience: 'api' });
}

async function main() {
  const app = await startTestApp(AppModule);
  try {
    const user = await app.signIn({ licenses: ['hello'] });
    assert.equal(await (await user.fetch('/hello')).text(), user.userId);
    assert.equal((await app.fetch('/hello')).status, 401);
  } finally {
    await app.close();
  }
}

void main();
