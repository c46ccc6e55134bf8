import { CircleCheck } from 'lucide-react';
import { Link } from 'wouter';
import { Form, Loaded, PasswordField, SubmitButton } from '../components';
import { auth } from '../lib/auth';
import { useLinkPreview, useLinkSubmit } from './links';
import { useText } from './messages';
import { DeadLink, Panel } from './panel';
import { useEntryLink, useParameter } from './returning';

function DeadResetLink({ onNewLink }: { onNewLink?: () => void }) {
  const text = useText();
  const linkTo = useEntryLink();
  return (
    <DeadLink>
      <Link href={linkTo('/forgot-password')} className="button primary" onClick={onNewLink}>
        {text.newLink}
      </Link>
    </DeadLink>
  );
}

interface ChoosePasswordProps {
  token: string;
  /** Tells a password manager whose password it is. */
  email?: string;
  onNewLink?: () => void;
}

export function ChoosePassword({ token, email, onNewLink }: ChoosePasswordProps) {
  const text = useText();
  const linkTo = useEntryLink();
  const { submission, outcome } = useLinkSubmit(token, async (values) => {
    await auth.request('POST', '/auth/password-reset', {
      token,
      newPassword: values.text('newPassword'),
    });
    // If this browser was signed in to the account, the client now learns that it no longer is.
    if (auth.getState().user) await auth.reload().catch(() => undefined);
  });

  if (outcome === 'dead') return <DeadResetLink onNewLink={onNewLink} />;
  if (outcome === 'done') {
    return (
      <Panel icon={CircleCheck} title={text.passwordSaved} lead={text.passwordSavedLead}>
        <Link href={linkTo('/sign-in')} className="button primary">
          {text.signIn}
        </Link>
      </Panel>
    );
  }
  return (
    <Panel title={text.choosePassword} lead={text.choosePasswordLead}>
      <Form submission={submission}>
        {email && <input autoComplete="username" value={email} readOnly hidden />}
        <PasswordField
          name="newPassword"
          label={text.newPassword}
          hint={text.passwordHint}
          autoComplete="new-password"
          required
          autoFocus
        />
        <SubmitButton>{text.savePassword}</SubmitButton>
      </Form>
    </Panel>
  );
}

/** For a reset mail's link, and for the set-up link of a user who was created without a password. */
export function ResetPassword() {
  const token = useParameter('token');
  return (
    <Loaded query={useLinkPreview('/auth/password-reset/verify', token)}>
      {({ valid }) => (valid ? <ChoosePassword token={token} /> : <DeadResetLink />)}
    </Loaded>
  );
}
