import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { SelectField, TextField, type Values } from '../../components';
import { Action } from '../shared/actions';
import { useChange } from '../shared/api';
import { optionsOf } from '../shared/messages';
import { type Client, type Kind, KINDS, pathOf } from './client';
import { SecretDialog } from './credentials';
import { useText } from './messages';
import { SettingField } from './setting-field';
import { entered, entriesOf, type Settings } from './settings';

const askedOf = (kind: Kind): Settings =>
  kind === 'machine'
    ? { audiences: 'ticks' }
    : { redirect_uris: 'lines', audiences: 'ticks', first_party: 'flag' };

export function CreateClient() {
  const text = useText();
  const change = useChange();
  const [, navigate] = useLocation();
  const [created, setCreated] = useState<Client>();

  async function create(values: Values) {
    const kind = values.text('kind') as Kind;
    const asked = entriesOf({ client_name: 'text' }, askedOf(kind)).map(
      ([name, control]) => [name, entered(name, control, values, text.notJson)] as const,
    );
    const metadata = { ...KINDS[kind], ...Object.fromEntries(asked) };
    const client = await change<Client>(text.created, 'POST', '/admin/clients', metadata);
    if (client.client_secret) setCreated(client);
    else navigate(pathOf(client.client_id));
  }

  return (
    <>
      <Action
        label={text.create}
        button={{ variant: 'primary', icon: Plus }}
        wording={{ fields: text.errors }}
        onSubmit={create}
      >
        <Fields />
      </Action>
      {created && (
        <SecretDialog answer={created} onClose={() => navigate(pathOf(created.client_id))} />
      )}
    </>
  );
}

function Fields() {
  const text = useText();
  const [kind, setKind] = useState<Kind>('server');
  return (
    <>
      <TextField name="client_name" label={text.labels.client_name} autoComplete="off" required />
      <SelectField
        name="kind"
        label={text.kind}
        hint={text.kindHelp[kind]}
        options={optionsOf(text.kinds)}
        onChange={({ target }) => setKind(target.value as Kind)}
      />
      {entriesOf(askedOf(kind)).map(([name, control]) => (
        <SettingField key={name} name={name} control={control} />
      ))}
    </>
  );
}
