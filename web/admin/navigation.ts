import {
  AppWindow,
  BadgeCheck,
  Building2,
  KeyRound,
  ScrollText,
  Server,
  UserCog,
  Users,
} from 'lucide-react';
import { translations } from '../i18n';
import { hasRole, useIdentity } from '../lib/auth';
import type { NavigationEntry } from '../shell/navigation';

export const useTitles = translations({
  en: {
    users: 'Users',
    members: 'Members',
    tenants: 'Tenants',
    tenant: 'Tenant settings',
    licenses: 'Licences',
    clients: 'Clients',
    apis: 'APIs',
    keys: 'Signing keys',
    audit: 'Audit log',
  },
  ja: {
    users: 'ユーザー',
    members: 'メンバー',
    tenants: 'テナント',
    tenant: 'テナント設定',
    licenses: 'ライセンス',
    clients: 'クライアント',
    apis: 'API',
    keys: '署名鍵',
    audit: '監査ログ',
  },
});

/** Part of the first download, so it imports no screen. */
export function useAdminNavigation(): NavigationEntry[] {
  const titles = useTitles();
  const { roles } = useIdentity();
  const entry = (name: keyof typeof titles, icon: NavigationEntry['icon']): NavigationEntry => ({
    href: `/admin/${name}`,
    label: titles[name],
    icon,
    role: 'ROLE_TENANT_ADMIN',
  });
  const audit = entry('audit', ScrollText);
  return hasRole(roles, 'ROLE_SYSTEM_ADMIN')
    ? [
        entry('users', Users),
        entry('tenants', Building2),
        entry('licenses', BadgeCheck),
        entry('clients', AppWindow),
        entry('apis', Server),
        entry('keys', KeyRound),
        audit,
      ]
    : [entry('members', UserCog), entry('tenant', Building2), audit];
}
