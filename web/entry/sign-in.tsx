import { KeyRound, Mail } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { Button } from '../components';
import { useAuth } from '../lib/auth';
import { settings } from '../lib/settings';
import { ProviderButtons } from '../providers/provider-buttons';
import { ProviderError } from '../providers/provider-error';
import { ProveAddressStep, SignInCodeStep } from './code-steps';
import { useText } from './messages';
import { Panel } from './panel';
import { Return, useEntryLink } from './returning';
import { CodeRequestForm, PasswordForm, type Step } from './sign-in-forms';
import { SignOutNotice } from './sign-out-notice';

/** No form or step navigates. Once the client says that someone is signed in, the page moves on. */
export function SignIn() {
  const { user } = useAuth();
  const text = useText();
  const linkTo = useEntryLink();
  const [byCode, setByCode] = useState(false);
  const [identifier, setIdentifier] = useState('');
  const [step, setStep] = useState<Step>();
  const onBack = () => setStep(undefined);

  if (user) return <Return />;
  if (step?.name === 'code') return <SignInCodeStep {...step} onBack={onBack} />;
  if (step?.name === 'prove-address') return <ProveAddressStep {...step} onBack={onBack} />;

  const FirstForm = byCode ? CodeRequestForm : PasswordForm;
  const footer = settings.signup !== 'closed' && (
    <>
      {text.noAccount} <Link href={linkTo('/sign-up')}>{text.signUp}</Link>
    </>
  );
  return (
    <Panel title={text.signIn} lead={text.welcome(settings.brand.name)} footer={footer}>
      <SignOutNotice />
      <ProviderError />
      <FirstForm
        typed={{ value: identifier, onChange: ({ target }) => setIdentifier(target.value) }}
        onStep={setStep}
      />
      <p className="divider">{text.or}</p>
      <Button icon={byCode ? KeyRound : Mail} onClick={() => setByCode(!byCode)}>
        {byCode ? text.withPassword : text.withCode}
      </Button>
      <ProviderButtons />
    </Panel>
  );
}
