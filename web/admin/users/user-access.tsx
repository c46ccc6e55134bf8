import { useLocation } from 'wouter';
import { Card, PasswordField } from '../../components';
import { useCommonText } from '../../i18n';
import { useLogoutAll } from '../members/membership';
import { Action, ExplainedAction } from '../shared/actions';
import { useChange, useIsSystemAdmin } from '../shared/api';
import { useAdminText } from '../shared/messages';
import type { AdminUser } from '../shared/types';
import { useText } from './messages';

export function UserAccess({ user }: { user: AdminUser }) {
  const logoutAll = useLogoutAll();
  const isSystemAdmin = useIsSystemAdmin();
  return (
    <Card flush title={useText().access}>
      <ExplainedAction {...logoutAll(user)} />
      {isSystemAdmin && <AccountActions user={user} />}
    </Card>
  );
}

function AccountActions({ user }: { user: AdminUser }) {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const change = useChange();
  const [, navigate] = useLocation();
  const { displayName: name, isActive, isSystemAdmin } = user;
  const path = `/admin/users/${user.userId}`;
  const edit = (changes: object) => change(admin.saved, 'PATCH', path, changes);
  const wording = { codes: { last_admin: text.lastAdmin } };
  const rank = isSystemAdmin ? 'demote' : 'promote';
  const activation = isActive ? 'deactivate' : 'reactivate';
  return (
    <>
      <ExplainedAction
        label={text.unlock}
        onSubmit={() => change(text.unlocked, 'POST', `${path}/unlock`)}
      >
        {text.unlockHelp}
      </ExplainedAction>
      <div className="explained">
        <p className="muted">{text.setPasswordHelp}</p>
        <Action
          label={text.setPassword}
          onSubmit={(values) => edit({ password: values.text('password') })}
        >
          <PasswordField
            name="password"
            label={common.password}
            hint={text.setPasswordHelp}
            autoComplete="new-password"
            required
          />
        </Action>
      </div>
      <ExplainedAction
        label={text[rank]}
        wording={wording}
        onSubmit={() => edit({ isSystemAdmin: !isSystemAdmin })}
      >
        {text[`${rank}Help`](name)}
      </ExplainedAction>
      <ExplainedAction
        label={text[activation]}
        danger={isActive}
        wording={wording}
        onSubmit={() => edit({ isActive: !isActive })}
      >
        {text[`${activation}Help`](name)}
      </ExplainedAction>
      <ExplainedAction
        label={text.delete}
        danger
        wording={wording}
        onSubmit={() => change(text.deleted, 'DELETE', path).then(() => navigate('/admin/users'))}
      >
        {text.deleteHelp(name)}
      </ExplainedAction>
    </>
  );
}
