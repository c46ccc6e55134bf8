import type { PageSettings } from '../../src/ui/page-settings';

export const root = document.getElementById('root') as HTMLElement;
export const settings = JSON.parse(root.dataset.settings ?? '') as PageSettings;
export const UI_ROOT = `${settings.basePath}/ui`;
