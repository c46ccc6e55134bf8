export { digestOf, isSame, randomToken } from './digest.js';
export type { KeyMaterial } from './key-material.js';
export { Keyring } from './keyring.js';
export { KeysModule } from './keys.module.js';
export { Secrets } from './secrets.js';
export { KEYS_STAMP, SigningKeysStore } from './signing-keys.store.js';
export { KeyDescription } from './key-description.js';
export { KeyRotation } from './key-rotation.js';
