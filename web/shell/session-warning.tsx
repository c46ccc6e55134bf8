import { useEffect, useState } from 'react';
import { Confirm, Dialog } from '../components';
import { auth, type Session, useAuth } from '../lib/auth';
import { useText } from './messages';

/** Changes when the end is put off, in this tab or another. */
const endOf = (session: Session | null) => session && `${session.id} ${session.idleExpiresAt}`;

export function SessionWarning() {
  const { session, status } = useAuth();
  const text = useText();
  const [warning, setWarning] = useState<{ end: string | null; canExtend: boolean }>();
  const [dismissed, setDismissed] = useState<string>();
  useEffect(() => {
    const stop = auth.onSessionEnding(({ canExtend }) =>
      setWarning({ canExtend, end: endOf(auth.getState().session) }),
    );
    return () => void stop();
  }, []);

  // An idle session is left alone, because asking about it could itself keep it alive.
  const isOver = status === 'idle' && warning?.canExtend === false;
  useEffect(() => {
    if (isOver) auth.refresh().catch(() => undefined);
  }, [isOver]);

  if (!session || warning?.end !== endOf(session)) return null;
  if (warning.canExtend) {
    return (
      <Confirm
        title={text.ending}
        confirmLabel={text.stay}
        onConfirm={auth.refresh}
        onClose={() => setWarning(undefined)}
      >
        {text.endingIdle}
      </Confirm>
    );
  }
  return (
    dismissed !== session.id && (
      <Dialog title={text.ending} onClose={() => setDismissed(session.id)}>
        <p className="muted">{text.endingForGood}</p>
      </Dialog>
    )
  );
}
