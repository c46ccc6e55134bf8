import { ChevronLeft } from 'lucide-react';
import { Link } from 'wouter';
import { Avatar, Badge } from '../../components';
import { useCommonText, useFormat } from '../../i18n';
import type { Tenant } from '../../lib/auth';
import { useAdminText } from './messages';
import type { AdminUser } from './types';

export const Named = ({
  href,
  name,
  note,
}: {
  href: string;
  name: string;
  note: string | null;
}) => (
  <div className="named">
    <Avatar name={name} />
    <div className="lines">
      <Link href={href}>{name}</Link>
      <small>{note}</small>
    </div>
  </div>
);

export const UserLink = ({ user }: { user: AdminUser }) => (
  <Named
    href={`/admin/users/${user.userId}`}
    name={user.displayName}
    note={user.email ?? user.username}
  />
);

export const TenantLink = ({ tenant }: { tenant: Tenant }) => (
  <Named href={`/admin/tenants/${tenant.tenantId}`} name={tenant.tenantName} note={tenant.slug} />
);

export function UserStatus({ user }: { user: AdminUser }) {
  const text = useAdminText();
  const { roles } = useCommonText();
  return (
    <span className="badges">
      {user.isActive ? (
        <Badge tone="success">{text.active}</Badge>
      ) : (
        <Badge>{text.deactivated}</Badge>
      )}
      {user.email && !user.emailVerified && <Badge tone="warning">{text.unverified}</Badge>}
      {user.isSystemAdmin && <Badge tone="brand">{roles.ROLE_SYSTEM_ADMIN}</Badge>}
    </span>
  );
}

export function TenantStatus({ tenant }: { tenant: Tenant }) {
  const { active } = useAdminText();
  const { suspended } = useCommonText();
  return tenant.status === 'active' ? (
    <Badge tone="success">{active}</Badge>
  ) : (
    <Badge tone="warning">{suspended}</Badge>
  );
}

/** A date, or with `relative` how long ago it was. The exact time shows on hover. */
export function When({ at, relative }: { at: string | null; relative?: boolean }) {
  const format = useFormat();
  const { never } = useAdminText();
  if (!at) return <span className="muted">{never}</span>;
  return (
    <time dateTime={at} title={format.dateTime(at)}>
      {relative ? format.relative(at) : format.date(at)}
    </time>
  );
}

export const BackLink = ({ href, label }: { href: string; label: string }) => (
  <Link href={href} className="back">
    <ChevronLeft aria-hidden />
    {label}
  </Link>
);
