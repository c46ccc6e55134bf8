import { Fingerprint, LifeBuoy, ShieldCheck, Smartphone } from 'lucide-react';
import { useState } from 'react';
import { canUsePasskeys, type SecondFactor } from '../../src/client';
import { Button, Form, SubmitButton, TextField, useSubmit } from '../components';
import { useText as useEntryText } from '../entry/messages';
import { Panel } from '../entry/panel';
import { useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { useText } from './messages';
import type { StepProps } from './second-step';
import { TotpField } from './totp';

/** In order of preference. */
const ICONS = { passkey: Fingerprint, totp: Smartphone, recovery_code: LifeBuoy };

function FactorForm({
  method,
  mfaToken,
  whileAlive,
  onPassed,
}: StepProps & { method: SecondFactor }) {
  const text = useText();
  const entry = useEntryText();
  const submission = useSubmit(
    async (values) => {
      await whileAlive(
        method === 'passkey'
          ? auth.mfa.verifyPasskey(mfaToken)
          : auth.mfa.verifyCode(mfaToken, values.text('code')),
      );
      onPassed();
    },
    method === 'passkey' ? text.passkeyErrors : text.codeErrors,
  );
  return (
    <Form submission={submission}>
      {method === 'totp' && <TotpField autoFocus />}
      {method === 'recovery_code' && (
        <TextField
          name="code"
          label={text.recoveryCode}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          required
          autoFocus
        />
      )}
      {method === 'passkey' ? (
        <SubmitButton icon={Fingerprint} autoFocus>
          {text.use.passkey}
        </SubmitButton>
      ) : (
        <SubmitButton>{entry.continue}</SubmitButton>
      )}
    </Form>
  );
}

export function ShowFactor(step: StepProps) {
  const text = useText();
  const entry = useEntryText();
  const common = useCommonText();
  const usable = (Object.keys(ICONS) as SecondFactor[]).filter(
    (each) => step.methods.includes(each) && (each !== 'passkey' || canUsePasskeys()),
  );
  const [method, setMethod] = useState(usable[0]);
  const others = usable.filter((each) => each !== method);
  return (
    <Panel
      icon={ShieldCheck}
      title={text.secondStep}
      lead={method ? text.leads[method] : text.nothingUsable}
      footer={
        <Button variant="link" onClick={step.onCancel}>
          {common.cancel}
        </Button>
      }
    >
      {method && <FactorForm key={method} method={method} {...step} />}
      {others.length > 0 && <p className="divider">{entry.or}</p>}
      {others.map((other) => (
        <Button key={other} icon={ICONS[other]} onClick={() => setMethod(other)}>
          {text.use[other]}
        </Button>
      ))}
      {method === 'recovery_code' && <small>{text.lostAll}</small>}
    </Panel>
  );
}
