import { Card, Facts, SelectField, TextField, type Values } from '../../components';
import { useFormat } from '../../i18n';
import { FormCard } from '../shared/actions';
import { useChange } from '../shared/api';
import { useAdminText } from '../shared/messages';
import type { TenantRecord } from '../shared/types';
import { useText } from './messages';

const LIMITS = ['maxUsers', 'apiRateLimit', 'maxStorageGb'] as const;
const leastOf = (limit: string) => (limit === 'maxUsers' ? 1 : 0);

export function Allowance({ tenant: { limits, features } }: { tenant: TenantRecord }) {
  const text = useText();
  const { number } = useFormat();
  return (
    <Card title={text.allowance} description={text.askSystemAdmin}>
      <Facts
        items={[
          ...LIMITS.map((name): [string, string] => [text.limits[name], number(limits[name])]),
          ...Object.entries(features).map(([name, isOn]): [string, string] => [
            text.features.get(name) ?? name,
            isOn ? text.on : text.off,
          ]),
        ]}
      />
    </Card>
  );
}

/** An empty field is sent as `null`, which returns it to the plan's value. */
export function AllowanceForm({ tenant }: { tenant: TenantRecord }) {
  const text = useText();
  const admin = useAdminText();
  const { number } = useFormat();
  const change = useChange();
  const { limits, features, overrides } = tenant;
  const fields = {
    features: admin.featureNames,
    ...Object.fromEntries(
      LIMITS.map((name) => [`limits.${name}`, text.wholeNumber(leastOf(name))]),
    ),
  };

  function save({ text: value }: Values) {
    const read = <T,>(group: string, names: readonly string[], parse: (given: string) => T) =>
      Object.fromEntries(
        names.map((name) => {
          const given = value(`${group}.${name}`);
          return [name, given ? parse(given) : null];
        }),
      );
    const added = value('features').trim();
    return change(admin.saved, 'PATCH', `/admin/tenants/${tenant.tenantId}`, {
      limits: read('limits', LIMITS, Number),
      features: {
        ...read('features', Object.keys(features), (given) => given === 'true'),
        ...(added && { [added]: true }),
      },
    });
  }

  /** The plan's value is known only while nothing overrides it. */
  const byPlan = (override: unknown, inForce: string) =>
    override === undefined ? `${text.byPlan} (${inForce})` : text.byPlan;

  return (
    <FormCard
      title={text.allowance}
      description={text.allowanceHelp}
      wording={{ fields }}
      onSubmit={save}
    >
      <div className="form-grid thirds">
        {LIMITS.map((name) => (
          <TextField
            key={name}
            name={`limits.${name}`}
            type="number"
            min={leastOf(name)}
            label={text.limits[name]}
            defaultValue={overrides.limits[name]}
            placeholder={byPlan(overrides.limits[name], number(limits[name]))}
          />
        ))}
        {Object.entries(features).map(([name, isOn]) => (
          <SelectField
            key={name}
            name={`features.${name}`}
            label={text.features.get(name) ?? name}
            defaultValue={String(overrides.features[name] ?? '')}
            options={[
              { value: '', label: byPlan(overrides.features[name], isOn ? text.on : text.off) },
              { value: 'true', label: text.on },
              { value: 'false', label: text.off },
            ]}
          />
        ))}
        <TextField name="features" label={text.newFeature} autoComplete="off" optional />
      </div>
    </FormCard>
  );
}
