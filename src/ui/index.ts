export { UiModule } from './ui.module.js';
export { returnAddress } from './return-address.js';
export { brandColors } from './brand-colors.js';
export { iconOf, imageSources } from './brand-images.js';
export { readManifest } from './bundle.js';
