import { useState } from 'react';
import { useLocation } from 'wouter';
import { Badge, Card, SelectField, TextField, type Values } from '../../components';
import { useCommonText } from '../../i18n';
import { ExplainedAction, FormCard } from '../shared/actions';
import { changedFrom, useChange, useIsSystemAdmin } from '../shared/api';
import { optionsOf, useAdminText } from '../shared/messages';
import type { TenantRecord } from '../shared/types';
import { Allowance, AllowanceForm } from './allowance';
import { useText } from './messages';

function FactorRule({ tenant: { tenantId, tenantName, requireMfa } }: { tenant: TenantRecord }) {
  const text = useText();
  const admin = useAdminText();
  const change = useChange();
  const toggle = requireMfa ? 'waive' : 'require';
  const status = (
    <Badge tone={requireMfa ? 'success' : 'neutral'}>
      {requireMfa ? text.required : text.notRequired}
    </Badge>
  );
  return (
    <Card flush title={text.secondFactor} actions={status}>
      <ExplainedAction
        label={text[toggle]}
        onSubmit={() =>
          change(admin.saved, 'PATCH', `/admin/tenants/${tenantId}`, { requireMfa: !requireMfa })
        }
      >
        {text[`${toggle}Help`](tenantName)}
      </ExplainedAction>
    </Card>
  );
}

export function TenantSettings({ tenant }: { tenant: TenantRecord }) {
  const text = useText();
  const admin = useAdminText();
  const { tiers } = useCommonText();
  const change = useChange();
  const isSystemAdmin = useIsSystemAdmin();
  const [, navigate] = useLocation();
  const [filled, setFilled] = useState(tenant);
  const path = `/admin/tenants/${tenant.tenantId}`;
  const isActive = tenant.status === 'active';
  const toggle = isActive ? 'suspend' : 'resume';

  async function save({ data }: Values) {
    const edit = changedFrom(filled, Object.fromEntries(data));
    if (Object.keys(edit).length > 0)
      setFilled(await change<TenantRecord>(admin.saved, 'PATCH', path, edit));
  }

  return (
    <>
      <FormCard title={text.general} wording={{ fields: { slug: text.slugHelp } }} onSubmit={save}>
        <div className="form-grid thirds">
          <TextField
            name="tenantName"
            label={text.name}
            defaultValue={filled.tenantName}
            required
          />
          <TextField
            name="slug"
            label={text.slug}
            defaultValue={filled.slug}
            disabled={!isSystemAdmin}
            required
          />
          <SelectField
            name="plan"
            label={text.plan}
            defaultValue={filled.plan}
            disabled={!isSystemAdmin}
            options={optionsOf(tiers)}
          />
        </div>
      </FormCard>
      <FactorRule tenant={tenant} />
      {isSystemAdmin ? (
        <AllowanceForm key={JSON.stringify(tenant.overrides)} tenant={tenant} />
      ) : (
        <Allowance tenant={tenant} />
      )}
      {isSystemAdmin && (
        <Card flush title={text.availability}>
          <ExplainedAction
            label={text[toggle]}
            danger={isActive}
            onSubmit={() =>
              change(admin.saved, 'PATCH', path, { status: isActive ? 'suspended' : 'active' })
            }
          >
            {text[`${toggle}Help`](tenant.tenantName)}
          </ExplainedAction>
          <ExplainedAction
            label={text.delete}
            danger
            onSubmit={() =>
              change(text.deleted, 'DELETE', path).then(() => navigate('/admin/tenants'))
            }
          >
            {text.deleteHelp(tenant.tenantName)}
          </ExplainedAction>
        </Card>
      )}
    </>
  );
}
