import { type ReactNode, useEffect, useState } from 'react';
import {
  Alert,
  Button,
  Form,
  SubmitButton,
  TextField,
  useSubmit,
  type Values,
} from '../components';
import { useErrorText } from '../i18n';
import { AuthError } from '../lib/auth';
import { settings } from '../lib/settings';
import { useText } from './messages';

export interface Sent {
  /** Seconds. */
  resendAfter: number;
}

/** Asking too soon means that a code is in the inbox already, so the user goes on to enter it. */
export async function sentOrWaiting(sending: Promise<Sent>): Promise<Sent> {
  try {
    return await sending;
  } catch (error) {
    const wait = error instanceof AuthError && error.code === 'rate_limited' && error.retryAfter;
    if (wait && wait <= settings.resendAfter) return { resendAfter: wait };
    throw error;
  }
}

/** Goes by the clock, because a tab's timers slow down while the user reads their mail. */
function useCountdown(sent: Sent): number {
  const [left, setLeft] = useState(sent.resendAfter);
  useEffect(() => {
    const end = Date.now() + sent.resendAfter * 1000;
    const timer = setInterval(
      () => setLeft(Math.max(0, Math.ceil((end - Date.now()) / 1000))),
      250,
    );
    return () => clearInterval(timer);
  }, [sent]);
  return left;
}

function Resend({ first, send }: { first: Sent; send: () => Promise<Sent> }) {
  const text = useText();
  const words = useErrorText();
  const [sent, setSent] = useState(first);
  const [busy, setBusy] = useState(false);
  const [outcome, setOutcome] = useState<{ tone: 'success' | 'danger'; children: string }>();
  const left = useCountdown(sent);

  async function resend() {
    setBusy(true);
    try {
      setSent(await send());
      setOutcome({ tone: 'success', children: text.resent });
    } catch (error) {
      setOutcome({ tone: 'danger', children: words.sentence(error) });
    }
    setBusy(false);
  }

  const clock = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, '0')}`;
  return (
    <>
      {outcome && <Alert {...outcome} />}
      <Button
        variant="link"
        className="resend"
        disabled={left > 0}
        busy={busy}
        onClick={() => void resend()}
      >
        {left > 0 ? text.resendIn(clock) : text.resend}
      </Button>
    </>
  );
}

interface CodeFormProps {
  sent: Sent;
  resend: () => Promise<Sent>;
  verify: (otpCode: string, values: Values) => Promise<unknown>;
  /** More fields. */
  children?: ReactNode;
}

/** Takes a mailed code, whatever it was sent for. */
export function CodeForm({ sent, resend, verify, children }: CodeFormProps) {
  const text = useText();
  const submission = useSubmit((values) => verify(values.text('otpCode'), values));
  return (
    <Form submission={submission}>
      <TextField
        name="otpCode"
        label={text.code}
        className="control code"
        inputMode="numeric"
        autoComplete="one-time-code"
        placeholder={'·'.repeat(settings.codeDigits)}
        required
        autoFocus
      />
      {children}
      <SubmitButton>{text.continue}</SubmitButton>
      <Resend first={sent} send={resend} />
    </Form>
  );
}
