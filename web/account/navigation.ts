import { Blocks, Building2, MonitorSmartphone, ShieldCheck, UserRound } from 'lucide-react';
import { translations } from '../i18n';
import type { NavigationEntry } from '../shell/navigation';

export const useTitles = translations({
  en: {
    profile: 'Profile',
    security: 'Sign-in and security',
    devices: 'Devices',
    apps: 'Connected apps',
    tenants: 'Tenants and licences',
  },
  ja: {
    profile: 'プロフィール',
    security: 'セキュリティ',
    devices: 'デバイス',
    apps: '連携アプリ',
    tenants: 'テナントとライセンス',
  },
});

export function useAccountNavigation(): NavigationEntry[] {
  const titles = useTitles();
  return [
    { href: '/account', label: titles.profile, icon: UserRound },
    { href: '/account/security', label: titles.security, icon: ShieldCheck },
    {
      href: '/account/devices',
      label: titles.devices,
      icon: MonitorSmartphone,
      evenIfSuspended: true,
    },
    { href: '/account/apps', label: titles.apps, icon: Blocks },
    { href: '/account/tenants', label: titles.tenants, icon: Building2, evenIfSuspended: true },
  ];
}
