import { Fingerprint } from 'lucide-react';
import { canUsePasskeys } from '../../src/client';
import { useText as useAccountText } from '../account/messages';
import { readUserAgent } from '../account/user-agent';
import { Form, SubmitButton, useSubmit } from '../components';
import { auth } from '../lib/auth';
import { useText } from './messages';

/** What a new passkey is called, unless the user has a better name. */
export function useDeviceName(): string | undefined {
  const { browserOn } = useAccountText();
  const { browser, system } = readUserAgent(navigator.userAgent);
  return browser && system ? browserOn(browser, system) : (browser ?? system);
}

export function PasskeySignIn() {
  const text = useText();
  const submission = useSubmit(() => auth.signInWithPasskey(), {
    codes: { ...text.passkeyErrors.codes, ...text.passkeySignInErrors },
  });
  if (!canUsePasskeys()) return null;
  return (
    <Form submission={submission}>
      <SubmitButton variant="secondary" icon={Fingerprint}>
        {text.signInWithPasskey}
      </SubmitButton>
    </Form>
  );
}
