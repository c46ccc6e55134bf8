import { Fingerprint, ShieldCheck, Smartphone } from 'lucide-react';
import { useState } from 'react';
import { canUsePasskeys } from '../../src/client';
import { Button, Form, SubmitButton } from '../components';
import { BackButton } from '../entry/code-steps';
import { Panel } from '../entry/panel';
import { useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { useText } from './messages';
import { useDeviceName } from './passkeys';
import { useProvenSubmit } from './proven-form';
import type { StepProps } from './second-step';
import { ConfirmTotp, type TotpKey } from './totp';

/** A tenant requires a second factor, and the user has none yet. */
export function FirstFactor({ mfaToken, whileAlive, onPassed, onCancel }: StepProps) {
  const text = useText();
  const common = useCommonText();
  const name = useDeviceName();
  const [key, setKey] = useState<TotpKey>();
  const withApp = useProvenSubmit((password) =>
    whileAlive(auth.mfa.startTotp({ mfaToken, password })).then(setKey),
  );
  const withPasskey = useProvenSubmit(
    (password) => whileAlive(auth.mfa.addPasskey({ mfaToken, password, name })).then(onPassed),
    text.passkeyErrors,
  );

  if (key) {
    return (
      <Panel title={text.setUpApp} footer={<BackButton onBack={() => setKey(undefined)} />}>
        <ConfirmTotp
          {...key}
          confirm={(code) => whileAlive(auth.mfa.confirmTotp({ code, mfaToken })).then(onPassed)}
        />
      </Panel>
    );
  }
  return (
    <Panel
      icon={ShieldCheck}
      title={text.firstFactor}
      lead={text.firstFactorLead}
      footer={
        <Button variant="link" onClick={onCancel}>
          {common.cancel}
        </Button>
      }
    >
      <Form submission={withApp.submission}>
        {withApp.passwordField}
        <SubmitButton icon={Smartphone}>{text.setUpApp}</SubmitButton>
      </Form>
      {canUsePasskeys() && (
        <Form submission={withPasskey.submission}>
          {withPasskey.passwordField}
          <SubmitButton variant="secondary" icon={Fingerprint}>
            {text.addPasskey}
          </SubmitButton>
        </Form>
      )}
    </Panel>
  );
}
