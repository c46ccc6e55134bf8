export { UiModule } from './ui.module.js';
export { returnAddress } from './return-address.js';
