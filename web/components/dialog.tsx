import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { useCommonText, type Wording } from '../i18n';
import { Button } from './button';
import { Form, SubmitButton } from './form';
import { useSubmit } from './use-submit';

interface DialogProps {
  title: string;
  onClose: () => void;
  wide?: boolean;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser keeps the focus inside, and gives it back. */
export function Dialog({ title, onClose, wide, children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  const text = useCommonText();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={ref}
      className={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={id}
      onClose={({ target, currentTarget }) => target === currentTarget && onClose()}
    >
      <h2 id={id}>{title}</h2>
      {children}
      <Button
        variant="ghost"
        size="small"
        className="dialog-close"
        icon={X}
        aria-label={text.close}
        onClick={onClose}
      />
    </dialog>
  );
}

interface ConfirmProps extends DialogProps {
  confirmLabel: string;
  /** The dialog closes if this succeeds, and shows the error if not. */
  onConfirm: () => unknown;
  danger?: boolean;
  wording?: Wording;
}

export function Confirm({
  confirmLabel,
  onConfirm,
  danger,
  wording,
  children,
  ...dialog
}: ConfirmProps) {
  const text = useCommonText();
  const submission = useSubmit(async () => {
    await onConfirm();
    dialog.onClose();
  }, wording);
  return (
    <Dialog {...dialog}>
      <Form submission={submission}>
        <div className="muted">{children}</div>
        <div className="form-actions">
          <Button onClick={dialog.onClose}>{text.cancel}</Button>
          <SubmitButton variant={danger ? 'danger' : 'primary'}>{confirmLabel}</SubmitButton>
        </div>
      </Form>
    </Dialog>
  );
}
