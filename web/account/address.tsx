import { useState } from 'react';
import {
  Button,
  Dialog,
  EmailField,
  Form,
  PasswordField,
  SubmitButton,
  toast,
  useSubmit,
} from '../components';
import { CodeForm, type Sent, sentOrWaiting } from '../entry/code-form';
import { useText as useEntryText } from '../entry/messages';
import { codeOf, useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { useAttempt } from '../shell/actions';
import { useText } from './messages';

export function VerifyAddress({ email, variant }: { email: string; variant?: 'link' }) {
  const text = useText();
  const entry = useEntryText();
  const attempt = useAttempt();
  const [sent, setSent] = useState<Sent>();
  const purpose = 'EMAIL_VERIFICATION';
  const send = () => auth.requestCode(email, purpose);
  async function verify(otpCode: string) {
    await auth.verifyCode({ email, otpCode, purpose });
    await auth.reload();
    toast(text.addressConfirmed);
  }
  return (
    <>
      <Button variant={variant} onClick={() => attempt(sentOrWaiting(send()).then(setSent))}>
        {text.verify}
      </Button>
      {sent && (
        <Dialog title={entry.checkMail} onClose={() => setSent(undefined)}>
          <p className="dialog-lead">{entry.codeSent(email)}</p>
          <CodeForm sent={sent} resend={send} verify={verify} />
        </Dialog>
      )}
    </>
  );
}

type Change = { email: string; password?: string };
const askForChange = (change: Change) => auth.request<Sent>('POST', '/users/me/email', change);

export function ChangeAddress({ onClose }: { onClose: () => void }) {
  const text = useText();
  const entry = useEntryText();
  const common = useCommonText();
  const [needsPassword, setNeedsPassword] = useState(false);
  const [asked, setAsked] = useState<{ change: Change; sent: Sent }>();
  const submission = useSubmit(async (values) => {
    const change = { email: values.text('email'), password: values.text('password') || undefined };
    try {
      setAsked({ change, sent: await askForChange(change) });
    } catch (error) {
      if (codeOf(error) !== 'reauthentication_required') throw error;
      setNeedsPassword(true);
    }
  });
  async function verify(otpCode: string) {
    await auth.request('POST', '/users/me/email/confirm', { otpCode });
    await auth.reload();
    toast(text.addressChanged);
    onClose();
  }

  return (
    <Dialog title={text.change} onClose={onClose}>
      {asked ? (
        <>
          <p className="dialog-lead">{entry.codeSent(asked.change.email)}</p>
          <CodeForm sent={asked.sent} resend={() => askForChange(asked.change)} verify={verify} />
        </>
      ) : (
        <Form submission={submission}>
          <EmailField label={text.newAddress} autoComplete="email" />
          {needsPassword && (
            <PasswordField
              name="password"
              label={common.password}
              hint={text.whyPassword}
              autoComplete="current-password"
              required
              autoFocus
            />
          )}
          <div className="form-actions">
            <Button onClick={onClose}>{common.cancel}</Button>
            <SubmitButton>{entry.sendCode}</SubmitButton>
          </div>
        </Form>
      )}
    </Dialog>
  );
}
