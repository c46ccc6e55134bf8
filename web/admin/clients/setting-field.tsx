import { useContext, useId } from 'react';
import { CheckboxField, SelectField, TextAreaField, TextField } from '../../components';
import { SubmissionContext } from '../../components/form';
import { useGet } from '../../lib/queries';
import type { Api } from '../apis/api-fields';
import { optionsOf } from '../shared/messages';
import type { Page } from '../shared/types';
import { useText } from './messages';
import { type Control, type SettingName, shown } from './settings';

interface Props {
  name: SettingName;
  control: Control;
  value?: unknown;
}

export function SettingField({ name, control, value }: Props) {
  const text = useText();
  const hints: Partial<Record<SettingName, string>> = text.hints;
  const named = { name, label: text.labels[name], hint: hints[name] };
  const typed = { ...named, defaultValue: shown(control, value), spellCheck: false };

  if (control === 'flag') return <CheckboxField {...named} defaultChecked={value === true} />;
  if (control === 'lines') return <TextAreaField {...typed} rows={2} />;
  if (control === 'json') return <TextAreaField {...typed} className="control mono" />;
  if (control === 'ticks') {
    const ticked = (value ?? []) as string[];
    if (name === 'audiences') return <Audiences {...named} ticked={ticked} />;
    return <Ticks {...named} ticked={ticked} options={optionsOf(text.grants)} />;
  }
  if (typeof control === 'string') {
    const inputMode = control === 'number' ? 'numeric' : undefined;
    return <TextField {...typed} inputMode={inputMode} autoComplete="off" />;
  }
  const unset = control.optional ? [{ value: '', label: text.unset }] : [];
  const choices = control.choices.map((choice) => ({ value: choice, label: choice }));
  return <SelectField {...typed} options={[...unset, ...choices]} />;
}

interface TicksProps {
  name: string;
  label: string;
  hint?: string;
  ticked: string[];
  options: { value: string; label: string }[];
}

function Ticks({ name, label, hint, ticked, options }: TicksProps) {
  const id = useId();
  const error = useContext(SubmissionContext)?.fields[name];
  return (
    <fieldset className="ticks" aria-describedby={id}>
      <legend>{label}</legend>
      {options.map(({ value, label }) => (
        <div key={value} className="field checkbox">
          <label htmlFor={id + value}>{label}</label>
          <input
            id={id + value}
            type="checkbox"
            name={name}
            value={value}
            defaultChecked={ticked.includes(value)}
          />
        </div>
      ))}
      <p id={id} className={error ? 'field-error' : 'field-hint'} role={error && 'alert'}>
        {error ?? hint}
      </p>
    </fieldset>
  );
}

/** An audience whose API is not registered is offered too, so that saving does not drop it. */
function Audiences(props: Omit<TicksProps, 'options'>) {
  const apis = useGet<Page<Api>>('/admin/apis?limit=200').data?.items ?? [];
  const names = new Map(apis.map(({ identifier, name }) => [identifier, name]));
  const options = [...new Set([...props.ticked, ...names.keys()])]
    .sort()
    .map((value) => ({ value, label: names.get(value) ?? value }));
  return <Ticks {...props} options={options} />;
}
