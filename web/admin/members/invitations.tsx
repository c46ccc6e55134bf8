import { Mail } from 'lucide-react';
import { Card, Empty, TextField } from '../../components';
import { useCommonText } from '../../i18n';
import { Action, IN_ROW } from '../shared/actions';
import { useChange, usePages } from '../shared/api';
import { When } from '../shared/labels';
import { LanguageField } from '../shared/language-field';
import { List } from '../shared/list';
import { useAdminText } from '../shared/messages';
import type { TenantRole } from '../shared/types';
import { RoleField } from './membership';
import { useText } from './messages';

type Invitation = { id: string; email: string; role: TenantRole; expiresAt: string };

const pathOf = (tenantId: string) => `/admin/tenants/${tenantId}/invitations`;

export function Invite({ tenantId }: { tenantId: string }) {
  const text = useText();
  const common = useCommonText();
  const change = useChange();
  return (
    <Action
      label={text.invite}
      submitLabel={text.send}
      button={{ variant: 'primary', icon: Mail }}
      onSubmit={({ data }) => change(text.sent, 'POST', pathOf(tenantId), Object.fromEntries(data))}
    >
      <TextField name="email" type="email" label={common.email} autoComplete="off" required />
      <RoleField />
      <LanguageField />
    </Action>
  );
}

export function Invitations({ tenantId }: { tenantId: string }) {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const change = useChange();
  const path = pathOf(tenantId);
  const pages = usePages<Invitation>(path);
  const actions = ({ id, email, role }: Invitation) => (
    <>
      <Action
        label={text.resend}
        subject={email}
        button={IN_ROW}
        onSubmit={({ text: value }) =>
          change(text.sent, 'POST', path, { email, role, locale: value('locale') })
        }
      >
        <p className="muted">{text.resendHelp(email)}</p>
        <LanguageField />
      </Action>
      <Action
        danger
        label={admin.revoke}
        subject={email}
        button={IN_ROW}
        onSubmit={() => change(text.revoked, 'DELETE', `${path}/${id}`)}
      >
        {text.revokeHelp(email)}
      </Action>
    </>
  );
  return (
    <Card flush title={text.invitations}>
      <List
        label={text.invitations}
        pages={pages}
        rowKey={({ email }) => email}
        empty={<Empty icon={Mail} title={text.noInvitations} />}
        columns={[
          { header: common.email, cell: ({ email }) => email },
          { header: admin.role, cell: ({ role }) => common.roles[role] },
          { header: admin.expires, cell: ({ expiresAt }) => <When at={expiresAt} relative /> },
          { header: common.actions, actions: true, cell: actions },
        ]}
      />
    </Card>
  );
}
