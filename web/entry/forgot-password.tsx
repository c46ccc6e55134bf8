import { MailOpen } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { EmailField, Form, SubmitButton, useSubmit } from '../components';
import { auth } from '../lib/auth';
import { CodeForm, type Sent, sentOrWaiting } from './code-form';
import { BackButton } from './code-steps';
import { useText } from './messages';
import { Panel } from './panel';
import { ChoosePassword } from './reset-password';
import { useEntryLink } from './returning';

const send = (email: string) =>
  auth.request<Sent>('POST', '/auth/password-reset-request', { email });

export function ForgotPassword() {
  const text = useText();
  const linkTo = useEntryLink();
  const [asked, setAsked] = useState<{ email: string; sent: Sent }>();
  const [token, setToken] = useState<string>();
  const submission = useSubmit(async (values) => {
    const email = values.text('email');
    setAsked({ email, sent: await sentOrWaiting(send(email)) });
  });

  function startAgain() {
    setAsked(undefined);
    setToken(undefined);
  }

  if (token) return <ChoosePassword token={token} email={asked?.email} onNewLink={startAgain} />;
  if (asked) {
    const { email, sent } = asked;
    const verify = async (otpCode: string) =>
      setToken((await auth.verifyCode({ email, otpCode, purpose: 'PASSWORD_RESET' })).resetToken);
    return (
      <Panel
        icon={MailOpen}
        title={text.checkMail}
        lead={text.codeSentIfKnown(email)}
        footer={<BackButton onBack={startAgain} />}
      >
        <CodeForm sent={sent} resend={() => send(email)} verify={verify} />
      </Panel>
    );
  }
  return (
    <Panel
      title={text.reset}
      lead={text.resetLead}
      footer={<Link href={linkTo('/sign-in')}>{text.backToSignIn}</Link>}
    >
      <Form submission={submission}>
        <EmailField autoFocus />
        <SubmitButton>{text.sendReset}</SubmitButton>
      </Form>
    </Panel>
  );
}
