import type { LucideIcon } from 'lucide-react';
import { Link, useLocation } from 'wouter';
import { useAccountNavigation } from '../account/navigation';
import { useAdminNavigation } from '../admin/navigation';
import { hasRole, isShutOut, type Role, useIdentity } from '../lib/auth';
import { useText } from './messages';

export interface NavigationEntry {
  href: string;
  label: string;
  icon: LucideIcon;
  /** The lowest role that is shown the entry. */
  role?: Role;
  evenIfSuspended?: boolean;
}

export function Navigation({ open, onChoose }: { open: boolean; onChoose: () => void }) {
  const identity = useIdentity();
  const [path] = useLocation();
  const text = useText();
  const allowed = ({ role, evenIfSuspended }: NavigationEntry) =>
    (!role || hasRole(identity.roles, role)) && (evenIfSuspended || !isShutOut(identity));
  const groups = [
    { title: text.account, entries: useAccountNavigation().filter(allowed) },
    { title: text.administration, entries: useAdminNavigation().filter(allowed) },
  ].filter(({ entries }) => entries.length > 0);
  const [current] = groups
    .flatMap(({ entries }) => entries.map(({ href }) => href))
    .filter((href) => `${path}/`.startsWith(`${href}/`))
    .sort((one, other) => other.length - one.length);

  return (
    <nav id="navigation" className="navigation" aria-label={text.navigation} data-open={open}>
      {groups.map(({ title, entries }) => (
        <div key={title} role="group" aria-label={title}>
          <p>{title}</p>
          {entries.map(({ href, label, icon: Icon }) => (
            <Link
              key={href}
              href={href}
              className="item"
              aria-current={href === current && 'page'}
              onClick={onChoose}
            >
              <Icon aria-hidden />
              {label}
            </Link>
          ))}
        </div>
      ))}
    </nav>
  );
}
