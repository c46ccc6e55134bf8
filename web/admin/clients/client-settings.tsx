import { type ReactNode, useContext, useEffect, useRef, useState } from 'react';
import type { Values } from '../../components';
import { SubmissionContext } from '../../components/form';
import { FormCard } from '../shared/actions';
import { useChange } from '../shared/api';
import { useAdminText } from '../shared/messages';
import { type Client, pathOf } from './client';
import { useText } from './messages';
import { SettingField } from './setting-field';
import { ADVANCED, BASIC, entered, entriesOf, type Settings, shown } from './settings';

const GROUPS = Object.keys(ADVANCED) as (keyof typeof ADVANCED)[];

/** One form for all settings, because the server checks them against each other. */
export function ClientSettings(props: { client: Client; onSaved: (client: Client) => void }) {
  const text = useText();
  const admin = useAdminText();
  const change = useChange();
  const [filled] = useState(props.client);
  const lastSent = useRef<Record<string, unknown>>(filled);

  async function save(values: Values) {
    const edits = entriesOf(BASIC, ...Object.values(ADVANCED)).flatMap(([name, control]) => {
      const value = entered(name, control, values, text.notJson);
      const isSame = shown(control, value) === shown(control, lastSent.current[name]);
      return isSame ? [] : [[name, value] as const];
    });
    if (edits.length === 0) return;
    const edit = Object.fromEntries(edits);
    props.onSaved(await change<Client>(admin.saved, 'PATCH', pathOf(filled.client_id), edit));
    lastSent.current = { ...lastSent.current, ...edit };
  }

  // The secret is the only thing that the server can refuse and the form does not show.
  const wording = { fields: text.errors, codes: { validation_failed: text.shortSecret } };
  const fields = (settings: Settings, className = 'form-grid') => (
    <div className={className}>
      {entriesOf(settings).map(([name, control]) => (
        <SettingField key={name} name={name} control={control} value={filled[name]} />
      ))}
    </div>
  );
  return (
    <FormCard title={text.settings} wording={wording} onSubmit={save}>
      {fields(BASIC)}
      <Advanced summary={text.advanced}>
        {GROUPS.map((group) => (
          <section key={group}>
            <h3>{text.groups[group]}</h3>
            {fields(ADVANCED[group], group === 'algorithms' ? 'form-grid thirds' : undefined)}
          </section>
        ))}
      </Advanced>
    </FormCard>
  );
}

/** Opens by itself when one of its fields is refused. */
function Advanced({ summary, children }: { summary: string; children: ReactNode }) {
  const ref = useRef<HTMLDetailsElement>(null);
  const errors = useContext(SubmissionContext)?.fields;
  useEffect(() => {
    const refused = ref.current?.querySelector<HTMLElement>('[aria-invalid]');
    if (!ref.current || !refused) return;
    ref.current.open = true;
    refused.focus();
  }, [errors]);
  return (
    <details ref={ref} className="advanced">
      <summary>{summary}</summary>
      {children}
    </details>
  );
}
