import { KeyRound, Mail } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Link, Redirect } from 'wouter';
import { Button } from '../components';
import { useAuth } from '../lib/auth';
import { settings } from '../lib/settings';
import { PasskeySignIn } from '../mfa/passkeys';
import { forgetRequest, requestPathIn } from '../oauth/waiting-request';
import { ProviderButtons } from '../providers/provider-buttons';
import { ProviderError } from '../providers/provider-error';
import { ProveAddressStep, SignInCodeStep } from './code-steps';
import { useText } from './messages';
import { Panel } from './panel';
import { Return, useEntryLink, useParameter } from './returning';
import { CodeRequestForm, PasswordForm, type Step } from './sign-in-forms';
import { SignOutNotice } from './sign-out-notice';

interface StepsProps {
  lead: string;
  /** The address or username to start with. */
  hint?: string;
  /** Other providers are to ask the user again. */
  fresh?: boolean;
  /** Above the first form. */
  notice?: ReactNode;
  /** Below the ways to sign in. */
  children?: ReactNode;
}

/**
 * Every way to sign in, whoever is signed in already. No form or step navigates: the page around
 * them moves on once the client has a new session.
 */
export function SignInSteps({ lead, hint = '', fresh, notice, children }: StepsProps) {
  const text = useText();
  const linkTo = useEntryLink();
  const [byCode, setByCode] = useState(false);
  const [identifier, setIdentifier] = useState(hint);
  const [step, setStep] = useState<Step>();
  const onBack = () => setStep(undefined);

  if (step?.name === 'code') return <SignInCodeStep {...step} onBack={onBack} />;
  if (step?.name === 'prove-address') return <ProveAddressStep {...step} onBack={onBack} />;

  const FirstForm = byCode ? CodeRequestForm : PasswordForm;
  const footer = settings.signup !== 'closed' && (
    <>
      {text.noAccount} <Link href={linkTo('/sign-up')}>{text.signUp}</Link>
    </>
  );
  return (
    <Panel title={text.signIn} lead={lead} footer={footer}>
      {notice}
      <ProviderError />
      <FirstForm
        typed={{ value: identifier, onChange: ({ target }) => setIdentifier(target.value) }}
        onStep={setStep}
      />
      <p className="divider">{text.or}</p>
      <Button icon={byCode ? KeyRound : Mail} onClick={() => setByCode(!byCode)}>
        {byCode ? text.withPassword : text.withCode}
      </Button>
      <PasskeySignIn />
      <ProviderButtons fresh={fresh} />
      {children}
    </Panel>
  );
}

export function SignIn() {
  const { user } = useAuth();
  const text = useText();
  const request = requestPathIn(useParameter('returnTo'));
  useEffect(forgetRequest, []);

  // A provider's refusal always arrives here, and belongs on the page that the user left from.
  if (request) return <Redirect to={request + location.search} replace />;
  if (user) return <Return />;
  return <SignInSteps lead={text.welcome(settings.brand.name)} notice={<SignOutNotice />} />;
}
