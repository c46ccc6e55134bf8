import { Building2, Plus, ScrollText } from 'lucide-react';
import { Link } from 'wouter';
import { Card, Empty, Facts, Loaded, PageHeader, Table } from '../../components';
import { useCommonText } from '../../i18n';
import { useGet } from '../../lib/queries';
import { AddMembership, ChangeRole, RemoveMembership } from '../members/membership';
import { useTitles } from '../navigation';
import { useIsSystemAdmin } from '../shared/api';
import { BackLink, TenantLink, UserStatus, When } from '../shared/labels';
import { useAdminText } from '../shared/messages';
import type { UserDetail } from '../shared/types';
import { useText } from './messages';
import { UserAccess } from './user-access';
import { UserFactors } from './user-factors';
import { UserProfile } from './user-profile';

export function UserPage({ id }: { id: string }) {
  const text = useText();
  const admin = useAdminText();
  const titles = useTitles();
  const isSystemAdmin = useIsSystemAdmin();
  const query = useGet<UserDetail>(`/admin/users/${encodeURIComponent(id)}`);
  const list = isSystemAdmin ? 'users' : 'members';
  const activity = (
    <Link href={`/admin/audit?userId=${id}`} className="button secondary">
      <ScrollText aria-hidden />
      {admin.activity}
    </Link>
  );
  return (
    <>
      <BackLink href={`/admin/${list}`} label={titles[list]} />
      <Loaded query={query}>
        {(user) => (
          <>
            <PageHeader title={user.displayName} description={user.email} actions={activity} />
            <Card>
              <Facts
                items={[
                  [admin.status, <UserStatus user={user} />],
                  [text.department, user.department],
                  [admin.lastSignIn, <When at={user.lastLoginAt} relative />],
                  [admin.created, <When at={user.createdAt} />],
                ]}
              />
            </Card>
            {isSystemAdmin && <UserProfile user={user} />}
            {isSystemAdmin && <Memberships user={user} />}
            {isSystemAdmin && <UserFactors user={user} />}
            <UserAccess user={user} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Memberships({ user }: { user: UserDetail }) {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  return (
    <Card
      flush
      title={text.memberships}
      actions={<AddMembership label={text.addToTenant} icon={Plus} userId={user.userId} />}
    >
      <Table
        label={text.memberships}
        rows={user.memberships}
        rowKey={({ tenantId }) => tenantId}
        empty={<Empty icon={Building2} title={text.noMemberships} />}
        columns={[
          { header: admin.tenant, cell: (tenant) => <TenantLink tenant={tenant} /> },
          { header: admin.role, cell: ({ role }) => common.roles[role] },
          {
            header: common.actions,
            actions: true,
            cell: (tenant) => (
              <>
                <ChangeRole
                  user={user}
                  tenant={tenant}
                  role={tenant.role}
                  subject={tenant.tenantName}
                />
                <RemoveMembership user={user} tenant={tenant} subject={tenant.tenantName} />
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
