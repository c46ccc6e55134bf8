import { ScrollText } from 'lucide-react';
import { Link } from 'wouter';
import { Badge, Loaded, PageHeader } from '../../components';
import { useCommonText } from '../../i18n';
import { useGet } from '../../lib/queries';
import { Invitations } from '../members/invitations';
import { Members } from '../members/members';
import { useTitles } from '../navigation';
import { BackLink, TenantStatus } from '../shared/labels';
import { useAdminText } from '../shared/messages';
import type { TenantRecord } from '../shared/types';
import { useText } from './messages';
import { TenantSettings } from './tenant-settings';

const useTenant = (id: string) => useGet<TenantRecord>(`/admin/tenants/${encodeURIComponent(id)}`);

const People = ({ tenant }: { tenant: TenantRecord }) => (
  <>
    <Members tenant={tenant} />
    <Invitations tenantId={tenant.tenantId} />
  </>
);

/** Any tenant, for a system admin. */
export function TenantPage({ id, tab }: { id: string; tab?: string }) {
  const text = useText();
  const admin = useAdminText();
  const titles = useTitles();
  const { tiers } = useCommonText();
  const isSettings = tab === 'settings';
  const activity = (
    <Link href={`/admin/audit?tenantId=${id}`} className="button secondary">
      <ScrollText aria-hidden />
      {admin.activity}
    </Link>
  );
  return (
    <>
      <BackLink href="/admin/tenants" label={titles.tenants} />
      <Loaded query={useTenant(id)}>
        {(tenant) => (
          <>
            <PageHeader
              title={tenant.tenantName}
              actions={activity}
              description={
                <span className="row">
                  {tenant.slug}
                  <Badge tone="brand">{tiers[tenant.plan]}</Badge>
                  <TenantStatus tenant={tenant} />
                </span>
              }
            />
            <nav className="tabs" aria-label={tenant.tenantName}>
              <Link href={`/admin/tenants/${id}`} aria-current={!isSettings && 'page'}>
                {titles.members}
              </Link>
              <Link href={`/admin/tenants/${id}/settings`} aria-current={isSettings && 'page'}>
                {text.settings}
              </Link>
            </nav>
            {isSettings ? <TenantSettings tenant={tenant} /> : <People tenant={tenant} />}
          </>
        )}
      </Loaded>
    </>
  );
}

export function OwnMembersPage({ id }: { id: string }) {
  const query = useTenant(id);
  return (
    <>
      <PageHeader title={useTitles().members} description={query.data?.tenantName} />
      <Loaded query={query}>{(tenant) => <People tenant={tenant} />}</Loaded>
    </>
  );
}

export function OwnTenantPage({ id }: { id: string }) {
  const query = useTenant(id);
  return (
    <>
      <PageHeader title={useTitles().tenant} description={query.data?.tenantName} />
      <Loaded query={query}>{(tenant) => <TenantSettings tenant={tenant} />}</Loaded>
    </>
  );
}
