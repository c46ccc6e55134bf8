import { Module } from '@nestjs/common';
import { KeyRotation } from './key-rotation.js';
import { KeySetup } from './key-setup.js';
import { Keyring } from './keyring.js';
import { Secrets } from './secrets.js';
import { SigningKeysStore } from './signing-keys.store.js';

@Module({
  providers: [Secrets, SigningKeysStore, KeyRotation, KeySetup, Keyring],
  exports: [Secrets, Keyring, KeyRotation, SigningKeysStore],
})
export class KeysModule {}
