import { Eye, EyeOff } from 'lucide-react';
import { type ComponentProps, type ReactNode, useContext, useId, useState } from 'react';
import { useCommonText } from '../i18n';
import { SubmissionContext } from './form';

interface FieldProps {
  label: string;
  name: string;
  hint?: ReactNode;
  /** Says so beside the label. */
  optional?: boolean;
}

/** Ties a control to its label, its hint and its error. */
function useField<Props extends FieldProps>({ label, hint, optional, ...rest }: Props) {
  const id = useId();
  const text = useCommonText();
  const error = useContext(SubmissionContext)?.fields[rest.name];
  const note = error ?? hint;
  const control = {
    ...rest,
    id,
    'aria-invalid': error ? true : undefined,
    'aria-describedby': note ? `${id}-note` : undefined,
  };
  const frame = (input: ReactNode, className = 'field') => (
    <div className={className}>
      <label htmlFor={id}>{label}</label>
      {optional && <span className="field-optional">{text.optional}</span>}
      {input}
      {note && (
        <p
          id={`${id}-note`}
          className={error ? 'field-error' : 'field-hint'}
          role={error && 'alert'}
        >
          {note}
        </p>
      )}
    </div>
  );
  return { control, frame };
}

export function TextField(props: FieldProps & ComponentProps<'input'>) {
  const { control, frame } = useField(props);
  return frame(<input className="control" {...control} />);
}

export function TextAreaField(props: FieldProps & ComponentProps<'textarea'>) {
  const { control, frame } = useField(props);
  return frame(<textarea className="control" rows={4} {...control} />);
}

type Options = { options: { value: string; label: string }[] };

export function SelectField({
  options,
  ...props
}: FieldProps & Options & ComponentProps<'select'>) {
  const { control, frame } = useField(props);
  return frame(
    <select className="control" {...control}>
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>,
  );
}

export function CheckboxField(props: FieldProps & ComponentProps<'input'>) {
  const { control, frame } = useField(props);
  return frame(<input type="checkbox" {...control} />, 'field checkbox');
}

type Purpose = { autoComplete: 'current-password' | 'new-password' };

export function PasswordField(props: FieldProps & Purpose & ComponentProps<'input'>) {
  const { control, frame } = useField(props);
  const text = useCommonText();
  const [shown, setShown] = useState(false);
  return frame(
    <div className="password">
      <input
        className="control"
        type={shown ? 'text' : 'password'}
        autoCapitalize="none"
        spellCheck={false}
        {...control}
      />
      <button
        type="button"
        aria-label={text.showPassword}
        aria-pressed={shown}
        onClick={() => setShown(!shown)}
      >
        {shown ? <EyeOff aria-hidden /> : <Eye aria-hidden />}
      </button>
    </div>,
  );
}

/** Not `type="email"`, which refuses or rewrites international addresses that the server takes. */
export function EmailField(props: Partial<FieldProps> & ComponentProps<'input'>) {
  const text = useCommonText();
  return (
    <TextField
      name="email"
      label={text.email}
      inputMode="email"
      autoComplete="username"
      autoCapitalize="none"
      spellCheck={false}
      required
      {...props}
    />
  );
}
