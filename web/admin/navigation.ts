import { Users } from 'lucide-react';
import { translations } from '../i18n';
import type { NavigationEntry } from '../shell/navigation';

const useText = translations({ en: { users: 'Users' }, ja: { users: 'ユーザー' } });

/** Part of the first download, so it imports no screen. */
export function useAdminNavigation(): NavigationEntry[] {
  const text = useText();
  return [{ href: '/admin/users', label: text.users, icon: Users, role: 'ROLE_TENANT_ADMIN' }];
}
