import { Plus, Users } from 'lucide-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { Card, Empty, PageHeader, PasswordField, TextField, type Values } from '../../components';
import { useCommonText } from '../../i18n';
import { RoleField } from '../members/membership';
import { LanguageField } from '../shared/language-field';
import { useTitles } from '../navigation';
import { Action } from '../shared/actions';
import { useChange, usePages, useSettled } from '../shared/api';
import { UserLink, UserStatus, When } from '../shared/labels';
import { List, SearchBar } from '../shared/list';
import { useAdminText } from '../shared/messages';
import { pickedIn, Picker } from '../shared/picker';
import type { AdminUser } from '../shared/types';
import { useText } from './messages';

export function UsersPage() {
  const text = useText();
  const admin = useAdminText();
  const title = useTitles().users;
  const [typed, setTyped] = useState('');
  const pages = usePages<AdminUser>('/admin/users', { q: useSettled(typed) });
  return (
    <>
      <PageHeader title={title} description={text.description} actions={<CreateUser />} />
      <Card flush>
        <SearchBar label={admin.search.users} onChange={setTyped} />
        <List
          label={title}
          pages={pages}
          rowKey={({ userId }) => userId}
          empty={<Empty icon={Users} title={text.empty} />}
          columns={[
            { header: admin.user, cell: (user) => <UserLink user={user} /> },
            { header: admin.status, cell: (user) => <UserStatus user={user} /> },
            { header: admin.lastSignIn, cell: (user) => <When at={user.lastLoginAt} relative /> },
            { header: admin.created, cell: (user) => <When at={user.createdAt} /> },
          ]}
        />
      </Card>
    </>
  );
}

function CreateUser() {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const change = useChange();
  const [, navigate] = useLocation();

  async function create(values: Values) {
    const tenantId = pickedIn(values, 'tenantId', admin.choose, true);
    const { userId } = await change<AdminUser>(text.wasCreated, 'POST', '/admin/users', {
      email: values.text('email'),
      displayName: values.text('displayName') || undefined,
      password: values.text('password') || undefined,
      locale: values.text('locale'),
      ...(tenantId && { tenantId, role: values.text('role') }),
    });
    navigate(`/admin/users/${userId}`);
  }

  return (
    <Action label={text.create} button={{ variant: 'primary', icon: Plus }} wide onSubmit={create}>
      <div className="form-grid">
        <TextField name="email" type="email" label={common.email} autoComplete="off" required />
        <TextField name="displayName" label={text.displayName} autoComplete="off" optional />
        <Picker kind="tenants" name="tenantId" label={admin.tenant} optional />
        <RoleField />
        <PasswordField
          name="password"
          label={common.password}
          hint={text.passwordHelp}
          autoComplete="new-password"
          optional
        />
        <LanguageField />
      </div>
    </Action>
  );
}
