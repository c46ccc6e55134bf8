import { Check, Copy } from 'lucide-react';
import { useId, useRef, useState } from 'react';
import { Alert, Button, Dialog } from '../../components';
import type { Client } from './client';
import { useText } from './messages';

export function Copyable({ label, value }: { label: string; value: string }) {
  const text = useText();
  const id = useId();
  const ref = useRef<HTMLElement>(null);
  const [isCopied, setCopied] = useState(false);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      setCopied(true);
    } catch {
      // Plain HTTP has no clipboard, so the text is made ready for the keyboard instead.
      if (ref.current) getSelection()?.selectAllChildren(ref.current);
    }
  }

  return (
    <div className="copyable" role="group" aria-labelledby={id}>
      <small id={id}>{label}</small>
      <code ref={ref}>{value}</code>
      <Button
        size="small"
        icon={isCopied ? Check : Copy}
        aria-live="polite"
        onClick={() => void copy()}
        onBlur={() => setCopied(false)}
      >
        {isCopied ? text.copied : text.copy}
      </Button>
    </div>
  );
}

/** Shows nothing unless the answer has a secret in it. */
export function SecretDialog({ answer, onClose }: { answer?: Client; onClose: () => void }) {
  const text = useText();
  if (!answer?.client_secret) return null;
  return (
    <Dialog wide title={text.secretTitle} onClose={onClose}>
      <div className="form">
        <Alert tone="warning">{text.secretOnce}</Alert>
        <Copyable label={text.clientId} value={answer.client_id} />
        <Copyable label={text.secret} value={answer.client_secret} />
        <div className="form-actions">
          <Button variant="primary" onClick={onClose}>
            {text.done}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
