import { Module } from '@nestjs/common';
import { KeyDemand } from './key-demand.js';
import { KeyRotation } from './key-rotation.js';
import { KeySetup } from './key-setup.js';
import { Keyring } from './keyring.js';
import { Secrets } from './secrets.js';
import { SigningKeysStore } from './signing-keys.store.js';

@Module({
  providers: [Secrets, SigningKeysStore, KeyRotation, KeyDemand, KeySetup, Keyring],
  exports: [Secrets, Keyring, KeyRotation, KeyDemand, SigningKeysStore],
})
export class KeysModule {}
