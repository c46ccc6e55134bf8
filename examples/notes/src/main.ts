import { AppModule } from './app.module.js';
import { createApp } from './create-app.js';

const app = await createApp(AppModule);
app.enableShutdownHooks();
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`Notes is listening on ${await app.getUrl()}`);
