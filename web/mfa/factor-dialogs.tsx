import { useState } from 'react';
import type { Enrolled } from '../../src/client';
import { Dialog, TextField } from '../components';
import { useText as useEntryText } from '../entry/messages';
import { auth, useIdentity } from '../lib/auth';
import { useText } from './messages';
import { useDeviceName } from './passkeys';
import { ProvenForm } from './proven-form';
import { ConfirmTotp, type TotpKey } from './totp';

interface ChangeProps {
  onDone: (enrolled?: Enrolled) => void;
  onClose: () => void;
}

export function AddTotp({ onDone, onClose }: ChangeProps) {
  const text = useText();
  const entry = useEntryText();
  const [key, setKey] = useState<TotpKey>();
  return (
    <Dialog title={text.setUpApp} onClose={onClose}>
      {key ? (
        <ConfirmTotp {...key} confirm={(code) => auth.mfa.confirmTotp({ code }).then(onDone)} />
      ) : (
        <ProvenForm
          submitLabel={entry.continue}
          action={(password) => auth.mfa.startTotp({ password }).then(setKey)}
          onCancel={onClose}
        >
          <p className="muted">{text.setUpAppLead}</p>
        </ProvenForm>
      )}
    </Dialog>
  );
}

export function AddPasskey({ onDone, onClose }: ChangeProps) {
  const text = useText();
  const entry = useEntryText();
  const deviceName = useDeviceName();
  return (
    <Dialog title={text.addPasskey} onClose={onClose}>
      <ProvenForm
        submitLabel={entry.continue}
        wording={text.passkeyErrors}
        action={(password, values) =>
          auth.mfa
            .addPasskey({ password, name: values.text('name').trim() || undefined })
            .then(onDone)
        }
        onCancel={onClose}
      >
        <TextField name="name" label={text.name} hint={text.nameHint} defaultValue={deviceName} />
      </ProvenForm>
    </Dialog>
  );
}

export interface Removal {
  name: string;
  remove: (password?: string) => Promise<void>;
}

export function RemoveFactor(props: ChangeProps & Removal & { isLast: boolean }) {
  const text = useText();
  const { currentTenant } = useIdentity();
  const lastLead = currentTenant?.requireMfa ? text.removeRequiredLead : text.removeLastLead;
  return (
    <Dialog title={text.removeNamed(props.name)} onClose={props.onClose}>
      <ProvenForm
        submitLabel={text.remove}
        danger
        action={(password) => props.remove(password).then(() => props.onDone())}
        onCancel={props.onClose}
      >
        <p className="muted">{props.isLast ? lastLead : text.removeLead}</p>
      </ProvenForm>
    </Dialog>
  );
}

export function ReplaceCodes({ onDone, onClose }: ChangeProps) {
  const text = useText();
  return (
    <Dialog title={text.newCodes} onClose={onClose}>
      <ProvenForm
        submitLabel={text.replace}
        action={(password) => auth.mfa.replaceRecoveryCodes(password).then(onDone)}
        onCancel={onClose}
      >
        <p className="muted">{text.newCodesLead}</p>
      </ProvenForm>
    </Dialog>
  );
}
