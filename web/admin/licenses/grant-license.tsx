import { Plus } from 'lucide-react';
import { useState } from 'react';
import { FieldProblem, SelectField, TextField, type Values } from '../../components';
import { useCommonText, useFormat } from '../../i18n';
import { Action } from '../shared/actions';
import { useChange } from '../shared/api';
import { DAY_FIELD, startOfDay } from '../shared/days';
import { optionsOf, useAdminText } from '../shared/messages';
import { pickedIn, Picker } from '../shared/picker';
import { useText } from './messages';

export const kindOf = (subjectType: string) => (subjectType === 'USER' ? 'users' : 'tenants');

export function GrantLicense() {
  const text = useText();
  const admin = useAdminText();
  const { tiers } = useCommonText();
  const { timeZone } = useFormat();
  const change = useChange();

  function grant(values: Values) {
    const lastDay = values.text('expiresAt');
    const expiresAt = lastDay ? new Date(Date.parse(startOfDay(lastDay, timeZone, 1)) - 1) : null;
    if (expiresAt && expiresAt < new Date()) throw new FieldProblem('expiresAt', text.future);
    return change(text.granted, 'POST', '/admin/licenses', {
      subjectType: values.text('subjectType'),
      subjectId: pickedIn(values, 'subjectId', admin.choose),
      applicationId: values.text('applicationId'),
      tier: values.text('tier'),
      features: values
        .text('features')
        .split(/[\s,、]+/)
        .filter(Boolean),
      expiresAt,
    });
  }

  return (
    <Action
      wide
      label={text.grant}
      button={{ variant: 'primary', icon: Plus }}
      wording={{ fields: { features: admin.featureNames } }}
      onSubmit={grant}
    >
      <div className="form-grid">
        <HolderFields />
        <TextField name="applicationId" label={text.application} required />
        <SelectField
          name="tier"
          label={text.tier}
          options={optionsOf(tiers)}
          defaultValue="basic"
        />
        <TextField name="features" label={admin.features} hint={text.featuresHelp} optional />
        <TextField name="expiresAt" label={text.lastDay} {...DAY_FIELD} optional />
      </div>
    </Action>
  );
}

function HolderFields() {
  const text = useText();
  const admin = useAdminText();
  const [type, setType] = useState('TENANT');
  return (
    <>
      <SelectField
        name="subjectType"
        label={text.holderType}
        options={optionsOf({ TENANT: admin.tenant, USER: admin.user })}
        value={type}
        onChange={({ target }) => setType(target.value)}
      />
      <Picker key={type} kind={kindOf(type)} name="subjectId" label={text.holder} />
    </>
  );
}
