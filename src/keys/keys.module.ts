import { Module } from '@nestjs/common';
import { KeySetup } from './key-setup.js';
import { Keyring } from './keyring.js';
import { Secrets } from './secrets.js';
import { SigningKeysStore } from './signing-keys.store.js';

@Module({
  providers: [Secrets, SigningKeysStore, KeySetup, Keyring],
  exports: [Secrets, Keyring],
})
export class KeysModule {}
