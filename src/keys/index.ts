export { DECRYPTION_ALGORITHMS, type KeyAlgorithm } from './algorithms.js';
export { digestOf, randomToken } from './digest.js';
export { Keyring } from './keyring.js';
export { KeysModule } from './keys.module.js';
export { Secrets } from './secrets.js';
export { KEYS_STAMP, SigningKeysStore } from './signing-keys.store.js';
export { KeyDemand } from './key-demand.js';
export { KeyDescription } from './key-description.js';
export { KeyRotation } from './key-rotation.js';
