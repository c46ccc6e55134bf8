import { CircleAlert, CircleCheck } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';

interface Toast {
  message: ReactNode;
  tone: 'success' | 'danger';
}

const SHOWN_MS = 6000;
let show: ((toast: Toast) => void) | undefined;

/** Says briefly how an action went. A new one replaces the last. */
export const toast = (message: ReactNode, tone: Toast['tone'] = 'success') =>
  show?.({ message, tone });

export function Toasts() {
  const [current, setCurrent] = useState<Toast>();
  useEffect(() => {
    show = setCurrent;
    const timer = current && setTimeout(() => setCurrent(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [current]);

  return (
    <div className="toasts" aria-live="polite">
      {current && (
        <div className={`toast tone-${current.tone}`}>
          {current.tone === 'success' ? <CircleCheck aria-hidden /> : <CircleAlert aria-hidden />}
          {current.message}
        </div>
      )}
    </div>
  );
}
