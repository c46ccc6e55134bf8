import { Building2, Check, ChevronsUpDown, LogOut, UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Avatar, Badge, Loaded } from '../components';
import { useCommonText } from '../i18n';
import { auth, useIdentity } from '../lib/auth';
import { signOut } from '../lib/signing-out';
import { useAttempt, useTenants } from './actions';
import { Brand } from './brand';
import { useText } from './messages';
import { Popover } from './popover';

const MOST_BADGES = 2;

function TenantChoices() {
  const { currentTenant } = useIdentity();
  const text = useText();
  const common = useCommonText();
  const attempt = useAttempt();
  return (
    <Loaded query={useTenants()}>
      {(tenants) => (
        <>
          <p className="popover-title">{tenants.length > 0 ? text.tenants : text.withoutTenant}</p>
          {tenants.map(({ tenantId, tenantName, role, status }) => {
            const isCurrent = tenantId === currentTenant?.tenantId;
            return (
              <button
                key={tenantId}
                type="button"
                className="item"
                aria-current={isCurrent}
                onClick={() => isCurrent || attempt(auth.switchTenant(tenantId))}
              >
                <span className="lines">
                  <span>{tenantName}</span>
                  <small>{status === 'active' ? common.roles[role] : common.suspended}</small>
                </span>
                {isCurrent && <Check aria-hidden />}
              </button>
            );
          })}
        </>
      )}
    </Loaded>
  );
}

export function Header({ menuButton }: { menuButton: ReactNode }) {
  const { user, currentTenant, licenses } = useIdentity();
  const text = useText();
  const common = useCommonText();
  const attempt = useAttempt();
  const tenantName = currentTenant?.tenantName ?? text.noTenant;

  return (
    <header className="header">
      {menuButton}
      <Link href="/" className="header-brand">
        <Brand />
      </Link>
      <Popover
        className="tenant-switcher"
        label={text.switchTenant(tenantName)}
        trigger={
          <>
            <Building2 aria-hidden />
            <span className="truncate">{tenantName}</span>
            <ChevronsUpDown aria-hidden />
          </>
        }
      >
        <TenantChoices />
      </Popover>
      {licenses.length > 0 && (
        <ul className="header-licenses" aria-label={text.licenses}>
          {licenses.slice(0, MOST_BADGES).map(({ id, applicationId, tier }) => (
            <li key={id}>
              <Badge tone="brand">
                {applicationId} · {common.tiers[tier]}
              </Badge>
            </li>
          ))}
          {licenses.length > MOST_BADGES && (
            <li>
              <Link href="/account/tenants">
                <Badge>+{licenses.length - MOST_BADGES}</Badge>
              </Link>
            </li>
          )}
        </ul>
      )}
      <Popover
        className="user-menu"
        label={text.userMenu(user.displayName)}
        trigger={
          <>
            <Avatar name={user.displayName} />
            <span className="truncate">{user.displayName}</span>
          </>
        }
      >
        <p className="popover-title lines">
          <strong>{user.displayName}</strong>
          <small>{user.email}</small>
        </p>
        <Link href="/account" className="item">
          <UserRound aria-hidden />
          {text.account}
        </Link>
        <button type="button" className="item" onClick={() => attempt(signOut())}>
          <LogOut aria-hidden />
          {common.signOut}
        </button>
      </Popover>
    </header>
  );
}
