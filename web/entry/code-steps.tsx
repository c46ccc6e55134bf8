import { MailOpen } from 'lucide-react';
import { useState } from 'react';
import { Button, PasswordField } from '../components';
import { useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { settings } from '../lib/settings';
import { CodeForm, type Sent } from './code-form';
import { inDeviceZone } from './device-zone';
import { useText } from './messages';
import { Panel } from './panel';

interface StepProps {
  email: string;
  sent: Sent;
  onBack: () => void;
}

export function BackButton({ onBack }: Pick<StepProps, 'onBack'>) {
  return (
    <Button variant="link" onClick={onBack}>
      {useText().back}
    </Button>
  );
}

/** Signing in by mail takes an unproven account's password away, unless it is given too. */
export function KeepPassword() {
  const text = useText();
  const common = useCommonText();
  const [asked, setAsked] = useState(false);
  if (settings.signup === 'closed') return null;
  return asked ? (
    <PasswordField
      name="password"
      label={common.password}
      hint={text.keepPasswordHint}
      autoComplete="current-password"
      optional
      autoFocus
    />
  ) : (
    <>
      <small className="muted">{text.passwordAtStake}</small>
      <Button variant="link" className="aside" onClick={() => setAsked(true)}>
        {text.keepPassword}
      </Button>
    </>
  );
}

export function SignInCodeStep({ email, sent, onBack }: StepProps) {
  const text = useText();
  return (
    <Panel
      icon={MailOpen}
      title={text.checkMail}
      lead={text.codeSentIfKnown(email)}
      footer={<BackButton onBack={onBack} />}
    >
      <CodeForm
        sent={sent}
        resend={() => auth.requestCode(email)}
        verify={(otpCode, values) =>
          auth.verifyCode({ email, otpCode, password: values.text('password') || undefined })
        }
      >
        <KeepPassword />
      </CodeForm>
    </Panel>
  );
}

/** Under `auth.signup=verified`: proves the address, then signs in with the password just typed. */
export function ProveAddressStep({
  email,
  password,
  sent,
  onBack,
}: StepProps & { password: string }) {
  const text = useText();
  const purpose = 'EMAIL_VERIFICATION';
  async function verify(otpCode: string) {
    await auth.verifyCode({ email, otpCode, purpose, password });
    await inDeviceZone(auth.signIn({ usernameOrEmail: email, password }));
  }
  return (
    <Panel
      icon={MailOpen}
      title={text.checkMail}
      lead={text.codeSent(email)}
      footer={<BackButton onBack={onBack} />}
    >
      <CodeForm sent={sent} resend={() => auth.requestCode(email, purpose)} verify={verify} />
    </Panel>
  );
}
