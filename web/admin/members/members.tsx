import { LogOut, UserPlus, Users } from 'lucide-react';
import { useState } from 'react';
import { Card, Empty } from '../../components';
import { useCommonText, useFormat } from '../../i18n';
import type { User } from '../../lib/auth';
import { Action, IN_ROW } from '../shared/actions';
import { useIsSystemAdmin, usePages, useSettled } from '../shared/api';
import { UserLink, UserStatus, When } from '../shared/labels';
import { List, SearchBar } from '../shared/list';
import { useAdminText } from '../shared/messages';
import type { TenantRecord, TenantRole } from '../shared/types';
import { Invite } from './invitations';
import { AddMembership, ChangeRole, RemoveMembership, useLogoutAll } from './membership';
import { useText } from './messages';

export function Members({ tenant }: { tenant: TenantRecord }) {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const { number } = useFormat();
  const title = text.current;
  const logoutAll = useLogoutAll();
  const isSystemAdmin = useIsSystemAdmin();
  const [typed, setTyped] = useState('');
  const { tenantId, memberCount, limits } = tenant;
  const pages = usePages<User & { role: TenantRole }>(`/admin/tenants/${tenantId}/members`, {
    q: useSettled(typed),
  });
  const actions = (
    <>
      {isSystemAdmin && <AddMembership label={text.add} icon={UserPlus} tenantId={tenantId} />}
      <Invite tenantId={tenantId} />
    </>
  );
  return (
    <Card
      flush
      title={title}
      description={text.seats(number(memberCount), number(limits.maxUsers))}
      actions={actions}
    >
      <SearchBar label={admin.search.users} onChange={setTyped} />
      <List
        label={title}
        pages={pages}
        rowKey={({ userId }) => userId}
        empty={<Empty icon={Users} title={text.empty} description={text.emptyHelp} />}
        columns={[
          { header: admin.user, cell: (user) => <UserLink user={user} /> },
          { header: admin.role, cell: ({ role }) => common.roles[role] },
          { header: admin.status, cell: (user) => <UserStatus user={user} /> },
          { header: admin.lastSignIn, cell: (user) => <When at={user.lastLoginAt} relative /> },
          {
            header: common.actions,
            actions: true,
            cell: (user) => (
              <>
                <ChangeRole
                  user={user}
                  tenant={tenant}
                  role={user.role}
                  subject={user.displayName}
                />
                <Action
                  compact
                  {...logoutAll(user)}
                  subject={user.displayName}
                  button={{ ...IN_ROW, icon: LogOut }}
                />
                <RemoveMembership user={user} tenant={tenant} subject={user.displayName} />
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
