import { useState } from 'react';
import {
  CheckboxField,
  FieldProblem,
  SelectField,
  TextAreaField,
  TextField,
  type Values,
} from '../../components';
import { useCommonText, useNameOrder } from '../../i18n';
import { FormCard } from '../shared/actions';
import { changedFrom, useChange } from '../shared/api';
import { LanguageField } from '../shared/language-field';
import { useAdminText } from '../shared/messages';
import type { AdminUser } from '../shared/types';
import { useText } from './messages';

export function UserProfile({ user: latest }: { user: AdminUser }) {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const change = useChange();
  const clearable = ['username', ...useNameOrder(), 'department', 'phoneNumber'] as const;
  // What the fields were filled from, which a later reading of the user must not move.
  const [user, setUser] = useState(latest);
  const [isVerified, setVerified] = useState(user.emailVerified);
  const zones = new Set([user.timezone, 'UTC', ...Intl.supportedValuesOf('timeZone')]);

  function attributesIn(json: string): unknown {
    try {
      return JSON.parse(json.trim() || '{}');
    } catch {
      throw new FieldProblem('attributes', text.attributesHelp);
    }
  }

  async function save({ text: value }: Values) {
    const edit = changedFrom(user, {
      ...Object.fromEntries(clearable.map((name) => [name, value(name) || null])),
      email: value('email') || null,
      emailVerified: isVerified,
      displayName: value('displayName'),
      locale: value('locale'),
      timezone: value('timezone'),
      attributes: attributesIn(value('attributes')),
    });
    if (Object.keys(edit).length === 0) return;
    if ('email' in edit) edit.emailVerified = isVerified;
    setUser(await change<AdminUser>(admin.saved, 'PATCH', `/admin/users/${user.userId}`, edit));
  }

  return (
    <FormCard
      title={text.profile}
      wording={{ fields: { attributes: text.attributesHelp } }}
      onSubmit={save}
    >
      <div className="form-grid">
        <TextField
          name="displayName"
          label={text.displayName}
          defaultValue={user.displayName}
          autoComplete="off"
          required
        />
        {clearable.map((name) => (
          <TextField
            key={name}
            name={name}
            label={text[name]}
            defaultValue={user[name] ?? ''}
            autoComplete="off"
            optional
          />
        ))}
        <LanguageField locale={user.locale} />
        <SelectField
          name="timezone"
          label={text.timezone}
          defaultValue={user.timezone}
          options={[...zones].map((zone) => ({ value: zone, label: zone }))}
        />
        <TextField
          name="email"
          type="email"
          label={common.email}
          defaultValue={user.email ?? ''}
          autoComplete="off"
          required={user.email !== null}
          onChange={({ target }) => setVerified(user.emailVerified && target.value === user.email)}
        />
      </div>
      <CheckboxField
        name="emailVerified"
        label={text.verified}
        checked={isVerified}
        onChange={({ target }) => setVerified(target.checked)}
      />
      <TextAreaField
        name="attributes"
        className="control mono"
        rows={3}
        spellCheck={false}
        label={text.attributes}
        hint={text.attributesHelp}
        defaultValue={JSON.stringify(user.attributes, null, 2)}
      />
    </FormCard>
  );
}
