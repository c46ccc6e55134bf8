import type { INestApplicationContext, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AdminModule, KeyAdminModule } from '../admin/index.js';
import { loadConfig } from '../config/index.js';
import { FoundationModule } from '../foundation.module.js';
import { HttpModule } from '../http/index.js';

class CommandModule {}

/** Gives a command Monban's services on the configured database, with no server and no first admin. */
export async function withServices<T>(
  work: (app: INestApplicationContext) => Promise<T>,
  more: Type[] = [],
): Promise<T> {
  const config = loadConfig();
  const app = await NestFactory.createApplicationContext(
    {
      module: CommandModule,
      // The modules' controllers are built even here, and their error filter needs HttpModule.
      imports: [
        FoundationModule.register({ useFactory: () => config }),
        HttpModule,
        AdminModule,
        KeyAdminModule,
        ...more,
      ],
    },
    { logger: false, abortOnError: false },
  );
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}
