import { type ReactNode, useState } from 'react';
import { useText as useAccountText } from '../account/messages';
import { Button, Form, PasswordField, SubmitButton, useSubmit, type Values } from '../components';
import { codeOf, useCommonText, type Wording } from '../i18n';
import { auth } from '../lib/auth';
import { setChallenge } from './challenge';
import { useText } from './messages';

type Change = (password: string | undefined, values: Values) => Promise<unknown>;

/** Submits a change of factors, and asks for whatever more the server wants to see first. */
export function useProvenSubmit(change: Change, wording?: Wording) {
  const text = useText();
  const common = useCommonText();
  const { whyPassword } = useAccountText();
  const [needsPassword, setNeedsPassword] = useState(false);
  const submission = useSubmit(async (values) => {
    try {
      await change(values.text('password') || undefined, values);
    } catch (error) {
      // This session is older than the user's first factor.
      if (codeOf(error) === 'mfa_required') setChallenge(await auth.mfa.challenge());
      else if (codeOf(error) === 'reauthentication_required' && !needsPassword)
        setNeedsPassword(true);
      else throw error;
    }
  }, wording);
  const passwordField = needsPassword && (
    <PasswordField
      name="password"
      label={common.password}
      hint={`${whyPassword} ${text.withoutPassword}`}
      autoComplete="current-password"
      required
      autoFocus
    />
  );
  return { submission, passwordField };
}

interface ProvenFormProps {
  submitLabel: string;
  danger?: boolean;
  wording?: Wording;
  action: Change;
  onCancel: () => void;
  children: ReactNode;
}

export function ProvenForm(props: ProvenFormProps) {
  const common = useCommonText();
  const { submission, passwordField } = useProvenSubmit(props.action, props.wording);
  return (
    <Form submission={submission}>
      {props.children}
      {passwordField}
      <div className="form-actions">
        <Button onClick={props.onCancel}>{common.cancel}</Button>
        <SubmitButton variant={props.danger ? 'danger' : 'primary'}>
          {props.submitLabel}
        </SubmitButton>
      </div>
    </Form>
  );
}
