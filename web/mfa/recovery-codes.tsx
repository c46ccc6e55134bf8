import { Download } from 'lucide-react';
import { useRef } from 'react';
import { Alert, Button, CopyButton } from '../components';
import { useAuth } from '../lib/auth';
import { settings } from '../lib/settings';
import { useText } from './messages';

export function RecoveryCodes({ codes, onDone }: { codes: string[]; onDone: () => void }) {
  const text = useText();
  const { user } = useAuth();
  const list = useRef<HTMLUListElement>(null);
  const owner = user?.email ?? user?.username ?? '';
  const file = [`${settings.brand.name}: ${text.recoveryCodes}`, owner, '', ...codes, ''].join(
    '\n',
  );
  return (
    <div className="form">
      <Alert tone="warning">{text.codesOnce}</Alert>
      <ul ref={list} className="recovery-codes mono" aria-label={text.recoveryCodes}>
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="halves">
        <CopyButton value={codes.join('\n')} shownIn={list} />
        <a
          className="button secondary"
          download="recovery-codes.txt"
          href={`data:text/plain;charset=utf-8,${encodeURIComponent(file)}`}
        >
          <Download aria-hidden />
          {text.download}
        </a>
      </div>
      <Button variant="primary" onClick={onDone}>
        {text.codesSaved}
      </Button>
    </div>
  );
}
