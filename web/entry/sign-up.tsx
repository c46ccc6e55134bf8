import { MailOpen } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { EmailField, Form, PasswordField, SubmitButton, TextField, useSubmit } from '../components';
import { useCommonText, useLocale } from '../i18n';
import { auth, useAuth } from '../lib/auth';
import { settings } from '../lib/settings';
import type { Sent } from './code-form';
import { ProveAddressStep } from './code-steps';
import { inDeviceZone } from './device-zone';
import { useText } from './messages';
import { Panel } from './panel';
import { Return, useEntryLink } from './returning';

export function SignUpSteps() {
  const text = useText();
  const common = useCommonText();
  const locale = useLocale();
  const linkTo = useEntryLink();
  const [unproven, setUnproven] = useState<{ email: string; password: string; sent: Sent }>();

  const submission = useSubmit(async (values) => {
    const account = { email: values.text('email'), password: values.text('password') };
    const signingUp = auth.signUp({
      ...account,
      displayName: values.text('displayName').trim() || undefined,
      tenantName: values.text('tenantName').trim() || undefined,
      locale,
    });
    const { resendAfter } = await inDeviceZone(signingUp);
    if (resendAfter !== undefined) setUnproven({ ...account, sent: { resendAfter } });
  });

  if (unproven) return <ProveAddressStep {...unproven} onBack={() => setUnproven(undefined)} />;

  const footer = (
    <>
      {text.haveAccount} <Link href={linkTo('/sign-in')}>{text.signIn}</Link>
    </>
  );
  if (settings.signup === 'closed') {
    return <Panel icon={MailOpen} title={text.closed} lead={text.closedLead} footer={footer} />;
  }
  return (
    <Panel title={text.signUp} lead={text.signUpLead(settings.brand.name)} footer={footer}>
      <Form submission={submission}>
        <EmailField autoFocus />
        <PasswordField
          name="password"
          label={common.password}
          hint={text.passwordHint}
          autoComplete="new-password"
          required
        />
        <TextField name="displayName" label={text.name} autoComplete="name" optional />
        <TextField
          name="tenantName"
          label={text.organisation}
          autoComplete="organization"
          optional
        />
        <SubmitButton>{text.createAccount}</SubmitButton>
      </Form>
    </Panel>
  );
}

export const SignUp = () => (useAuth().user ? <Return /> : <SignUpSteps />);
