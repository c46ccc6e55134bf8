import { Alert, Button, Copyable, Dialog } from '../../components';
import type { Client } from './client';
import { useText } from './messages';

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
