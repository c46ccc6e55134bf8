import { UsersRound } from 'lucide-react';
import { Link, Redirect } from 'wouter';
import {
  Alert,
  Button,
  EmailField,
  Form,
  Loaded,
  PasswordField,
  SubmitButton,
  TextField,
  toast,
} from '../components';
import { useCommonText, useLocale } from '../i18n';
import { auth, type Role, useAuth } from '../lib/auth';
import { signOut } from '../lib/signing-out';
import { useAttempt } from '../shell/actions';
import { inDeviceZone } from './device-zone';
import { useLinkPreview, useLinkSubmit } from './links';
import { useText } from './messages';
import { DeadLink, Panel } from './panel';
import { signInAndComeBack, useParameter } from './returning';

interface Invited {
  tenantName: string;
  email: string;
  role: Role;
  hasAccount: boolean;
}

function NewAccountFields({ email }: { email: string }) {
  const text = useText();
  const common = useCommonText();
  return (
    <>
      <EmailField value={email} readOnly />
      <TextField name="displayName" label={text.name} autoComplete="name" optional autoFocus />
      <PasswordField
        name="password"
        label={common.password}
        hint={text.passwordHint}
        autoComplete="new-password"
        required
      />
    </>
  );
}

function Acceptance({ token, tenantName, email, role, hasAccount }: Invited & { token: string }) {
  const { user } = useAuth();
  const text = useText();
  const common = useCommonText();
  const locale = useLocale();
  const attempt = useAttempt();
  const { submission, outcome } = useLinkSubmit(token, async (values) => {
    const displayName = values.text('displayName').trim() || undefined;
    const account = { password: values.text('password'), displayName, locale };
    if (hasAccount) await auth.acceptInvitation({ token });
    else await inDeviceZone(auth.acceptInvitation({ token, ...account }));
    toast(text.joined(tenantName));
  });

  function wayIn() {
    if (user && user.email !== email) {
      return (
        <>
          <Alert tone="warning">{text.wrongAccount(user.email ?? user.displayName)}</Alert>
          <Button onClick={() => attempt(signOut())}>{common.signOut}</Button>
        </>
      );
    }
    if (hasAccount && !user) {
      return (
        <Link href={signInAndComeBack()} className="button primary">
          {text.signInToAccept}
        </Link>
      );
    }
    return (
      <Form submission={submission}>
        {!hasAccount && <NewAccountFields email={email} />}
        <SubmitButton>{text.accept}</SubmitButton>
      </Form>
    );
  }

  if (outcome === 'done') return <Redirect to="/account" replace />;
  if (outcome === 'dead') return <DeadLink lead={text.deadInvitation} />;
  return (
    <Panel
      icon={UsersRound}
      title={text.join(tenantName)}
      lead={text.invitedAs(email, common.roles[role])}
    >
      {wayIn()}
    </Panel>
  );
}

export function Invitation() {
  const text = useText();
  const token = useParameter('token');
  return (
    <Loaded query={useLinkPreview<Invited>('/auth/invitations/verify', token)}>
      {(found) =>
        found.valid ? (
          <Acceptance {...found} token={token} />
        ) : (
          <DeadLink lead={text.deadInvitation} />
        )
      }
    </Loaded>
  );
}
