import { Building2, Plus } from 'lucide-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { Card, Empty, PageHeader, SelectField, TextField, type Values } from '../../components';
import { useCommonText, useFormat } from '../../i18n';
import { useTitles } from '../navigation';
import { Action } from '../shared/actions';
import { useChange, usePages, useSettled } from '../shared/api';
import { TenantLink, TenantStatus, When } from '../shared/labels';
import { List, SearchBar } from '../shared/list';
import { optionsOf, useAdminText } from '../shared/messages';
import type { TenantRecord } from '../shared/types';
import { useText } from './messages';

export function TenantsPage() {
  const text = useText();
  const admin = useAdminText();
  const { tiers } = useCommonText();
  const { number } = useFormat();
  const title = useTitles().tenants;
  const [typed, setTyped] = useState('');
  const pages = usePages<TenantRecord>('/admin/tenants', { q: useSettled(typed) });
  return (
    <>
      <PageHeader title={title} description={text.description} actions={<CreateTenant />} />
      <Card flush>
        <SearchBar label={admin.search.tenants} onChange={setTyped} />
        <List
          label={title}
          pages={pages}
          rowKey={({ tenantId }) => tenantId}
          empty={<Empty icon={Building2} title={text.empty} />}
          columns={[
            { header: admin.tenant, cell: (tenant) => <TenantLink tenant={tenant} /> },
            { header: text.plan, cell: ({ plan }) => tiers[plan] },
            { header: admin.status, cell: (tenant) => <TenantStatus tenant={tenant} /> },
            {
              header: text.seats,
              cell: ({ memberCount, limits }) =>
                `${number(memberCount)} / ${number(limits.maxUsers)}`,
            },
            { header: admin.created, cell: ({ createdAt }) => <When at={createdAt} /> },
          ]}
        />
      </Card>
    </>
  );
}

function CreateTenant() {
  const text = useText();
  const { tiers } = useCommonText();
  const change = useChange();
  const [, navigate] = useLocation();

  async function create({ text: value }: Values) {
    const tenant = {
      tenantName: value('tenantName'),
      slug: value('slug') || undefined,
      plan: value('plan'),
    };
    const { tenantId } = await change<TenantRecord>(
      text.wasCreated,
      'POST',
      '/admin/tenants',
      tenant,
    );
    navigate(`/admin/tenants/${tenantId}`);
  }

  return (
    <Action
      label={text.create}
      button={{ variant: 'primary', icon: Plus }}
      wording={{ fields: { slug: text.slugHelp } }}
      onSubmit={create}
    >
      <TextField name="tenantName" label={text.name} autoComplete="off" required />
      <TextField name="slug" label={text.slug} hint={text.slugHelp} autoComplete="off" optional />
      <SelectField name="plan" label={text.plan} options={optionsOf(tiers)} />
    </Action>
  );
}
