import { type ComponentProps, type ReactNode, useState } from 'react';
import { Button, Card, Dialog, Form, SubmitButton, useSubmit, type Values } from '../../components';
import { useCommonText, type Wording } from '../../i18n';

interface ActionProps {
  label: string;
  /** Tells this button from those of the other rows, and heads the dialog. */
  subject?: string;
  submitLabel?: string;
  button?: ComponentProps<typeof Button>;
  /** Shows only the button's icon. */
  compact?: boolean;
  danger?: boolean;
  wide?: boolean;
  wording?: Wording;
  /** The dialog closes if this succeeds, and shows the error if not. */
  onSubmit: (values: Values) => Promise<unknown>;
  children: ReactNode;
}

export const IN_ROW = { variant: 'ghost', size: 'small' } as const;

/** A button that asks first: for a confirmation, or for the fields among its children. */
export function Action(props: ActionProps) {
  const { label, subject, button, compact } = props;
  const [isOpen, setOpen] = useState(false);
  const name = subject ? `${label}: ${subject}` : label;
  return (
    <>
      <Button
        aria-label={name}
        title={compact ? label : undefined}
        {...button}
        onClick={() => setOpen(true)}
      >
        {!compact && label}
      </Button>
      {isOpen && <ActionDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function ActionDialog({
  label,
  submitLabel = label,
  danger,
  wide,
  wording,
  onSubmit,
  onClose,
  children,
}: ActionProps & { onClose: () => void }) {
  const common = useCommonText();
  const submission = useSubmit((values) => onSubmit(values).then(onClose), wording);
  return (
    <Dialog title={label} wide={wide} onClose={onClose}>
      <Form submission={submission}>
        {typeof children === 'string' ? <p className="muted">{children}</p> : children}
        <div className="form-actions">
          <Button onClick={onClose}>{common.cancel}</Button>
          <SubmitButton variant={danger ? 'danger' : 'primary'}>{submitLabel}</SubmitButton>
        </div>
      </Form>
    </Dialog>
  );
}

/** An action with its consequence beside it, which the dialog repeats. */
export const ExplainedAction = (props: ActionProps & { children: string }) => (
  <div className="explained">
    <p className="muted">{props.children}</p>
    <Action {...props} button={{ className: props.danger ? 'destructive' : undefined }} />
  </div>
);

export function FormCard({
  title,
  description,
  wording,
  onSubmit,
  children,
}: Pick<ActionProps, 'wording' | 'onSubmit' | 'children'> & {
  title: string;
  description?: string;
}) {
  const common = useCommonText();
  const submission = useSubmit(onSubmit, wording);
  return (
    <Card title={title} description={description}>
      <Form submission={submission}>
        {children}
        <div className="form-actions">
          <SubmitButton>{common.save}</SubmitButton>
        </div>
      </Form>
    </Card>
  );
}
