import { CircleCheck, LogIn, MailCheck } from 'lucide-react';
import { Form, PasswordField, SubmitButton } from '../components';
import { useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { KeepPassword } from './code-steps';
import { useLinkSubmit } from './links';
import { useText } from './messages';
import { DeadLink, Onward, Panel } from './panel';
import { Return, useParameter } from './returning';

/** The purpose is sent along, so a link cannot do anything but what the page said that it would. */
const spend = (token: string, purpose: string, password: string) =>
  auth.authenticate('/auth/otp/magic-verify', { token, purpose, password: password || undefined });

function SignInLink({ token }: { token: string }) {
  const text = useText();
  const { submission, outcome } = useLinkSubmit(token, (values) =>
    spend(token, 'LOGIN', values.text('password')),
  );

  if (outcome) return outcome === 'done' ? <Return /> : <DeadLink />;
  return (
    <Panel icon={LogIn} title={text.finishSignIn} lead={text.finishSignInLead}>
      <Form submission={submission}>
        <KeepPassword />
        <SubmitButton>{text.signIn}</SubmitButton>
      </Form>
    </Panel>
  );
}

export function AddressConfirmed() {
  return (
    <Panel icon={CircleCheck} title={useText().confirmed}>
      <Onward />
    </Panel>
  );
}

function AddressLink({ token }: { token: string }) {
  const text = useText();
  const common = useCommonText();
  const { submission, outcome } = useLinkSubmit(token, (values) =>
    spend(token, 'EMAIL_VERIFICATION', values.text('password')),
  );
  const needsPassword = outcome === 'needs-password';

  if (outcome === 'done') return <AddressConfirmed />;
  if (outcome === 'dead') return <DeadLink />;
  return (
    <Panel
      icon={MailCheck}
      title={text.confirmAddress}
      lead={needsPassword ? text.needsPassword : text.confirmAddressLead}
    >
      <Form submission={submission}>
        {needsPassword && (
          <PasswordField
            name="password"
            label={common.password}
            autoComplete="current-password"
            required
            autoFocus
          />
        )}
        <SubmitButton>{text.confirm}</SubmitButton>
      </Form>
    </Panel>
  );
}

export function ConfirmLink() {
  const token = useParameter('token');
  return useParameter('purpose') === 'LOGIN' ? (
    <SignInLink token={token} />
  ) : (
    <AddressLink token={token} />
  );
}
