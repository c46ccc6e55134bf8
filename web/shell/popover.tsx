import { type ReactNode, useEffect, useRef, useState } from 'react';

interface PopoverProps {
  label: string;
  className: string;
  trigger: ReactNode;
  children: ReactNode;
}

/** A button that discloses a panel. Escape, a choice, or going elsewhere closes it. */
export function Popover({ label, className, trigger, children }: PopoverProps) {
  const [open, setOpen] = useState(false);
  const area = useRef<HTMLDivElement>(null);
  const button = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const leave = ({ target }: Event) => area.current?.contains(target as Node) || setOpen(false);
    for (const type of ['pointerdown', 'focusin']) {
      document.addEventListener(type, leave, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [open]);

  function close() {
    setOpen(false);
    button.current?.focus();
  }

  return (
    <div
      ref={area}
      className={`popover ${className}`}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <button
        ref={button}
        type="button"
        className="button ghost"
        aria-label={label}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {trigger}
      </button>
      {open && (
        <div
          className="popover-panel"
          onClick={({ target }) => (target as Element).closest('a, button') && close()}
        >
          {children}
        </div>
      )}
    </div>
  );
}
