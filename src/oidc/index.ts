export { RegistryModule } from './registry/index.js';
