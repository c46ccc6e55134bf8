import { type LucideIcon, UserMinus, Pencil } from 'lucide-react';
import { SelectField, type Values } from '../../components';
import { useCommonText } from '../../i18n';
import { auth, AuthError, type Tenant, type User } from '../../lib/auth';
import { Action, IN_ROW } from '../shared/actions';
import { useChange, useIsSystemAdmin } from '../shared/api';
import { useAdminText } from '../shared/messages';
import { pickedIn, Picker } from '../shared/picker';
import type { TenantRole, UserDetail } from '../shared/types';
import { useText } from './messages';

const ROLES: TenantRole[] = ['ROLE_VIEWER', 'ROLE_USER', 'ROLE_TENANT_ADMIN'];

type Membership = { user: User; tenant: Tenant; subject: string };

const pathOf = (tenantId?: string, userId?: string) =>
  `/admin/tenants/${tenantId}/members/${userId}`;

export function RoleField({ role = 'ROLE_USER', hint }: { role?: TenantRole; hint?: string }) {
  const { roles } = useCommonText();
  const options = ROLES.map((value) => ({ value, label: roles[value] }));
  return (
    <SelectField
      name="role"
      label={useAdminText().role}
      hint={hint}
      options={options}
      defaultValue={role}
    />
  );
}

/** Given a user it asks for the tenant, and given a tenant, for the user. */
export function AddMembership({
  label,
  icon,
  userId,
  tenantId,
}: {
  label: string;
  icon: LucideIcon;
  userId?: string;
  tenantId?: string;
}) {
  const text = useText();
  const admin = useAdminText();
  const change = useChange();

  async function add(values: Values) {
    const other = pickedIn(values, 'other', admin.choose);
    const ids = { tenant: tenantId ?? other, user: userId ?? other };
    // The route also sets roles, so "adding" an admin again would quietly demote them.
    const { memberships } = await auth.request<UserDetail>('GET', `/admin/users/${ids.user}`);
    if (memberships.some((held) => held.tenantId === ids.tenant))
      throw new AuthError(409, { code: 'already_member' });
    await change(text.added, 'PUT', pathOf(ids.tenant, ids.user), { role: values.text('role') });
  }

  return (
    <Action label={label} button={{ icon }} onSubmit={add}>
      <Picker
        name="other"
        kind={userId ? 'tenants' : 'users'}
        label={userId ? admin.tenant : admin.user}
      />
      <RoleField />
    </Action>
  );
}

export function ChangeRole({ user, tenant, role, subject }: Membership & { role: TenantRole }) {
  const text = useText();
  const { saved } = useAdminText();
  const change = useChange();
  return (
    <Action
      compact
      label={text.changeRole}
      subject={subject}
      submitLabel={useCommonText().save}
      button={{ ...IN_ROW, icon: Pencil }}
      onSubmit={(values) =>
        change(saved, 'PUT', pathOf(tenant.tenantId, user.userId), { role: values.text('role') })
      }
    >
      <RoleField role={role} hint={text.roleOf(user.displayName, tenant.tenantName)} />
    </Action>
  );
}

export function RemoveMembership({ user, tenant, subject }: Membership) {
  const text = useText();
  const change = useChange();
  return (
    <Action
      compact
      danger
      label={text.remove}
      subject={subject}
      button={{ ...IN_ROW, icon: UserMinus }}
      onSubmit={() => change(text.removed, 'DELETE', pathOf(tenant.tenantId, user.userId))}
    >
      {text.removeHelp(user.displayName, tenant.tenantName)}
    </Action>
  );
}

/** The props of the action that ends a user's sessions: for a tenant admin, those in the tenant. */
export function useLogoutAll() {
  const admin = useAdminText();
  const change = useChange();
  const help = useIsSystemAdmin() ? admin.logoutAllHelp : admin.logoutTenantHelp;
  return ({ userId, displayName }: User) => ({
    label: admin.logoutAll,
    children: help(displayName),
    onSubmit: () => change(admin.loggedOut, 'POST', `/admin/users/${userId}/logout-all`),
  });
}
