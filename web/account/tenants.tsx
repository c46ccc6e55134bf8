import { BadgeCheck, Building2 } from 'lucide-react';
import { Badge, Button, Card, Empty, Loaded, PageHeader, Table } from '../components';
import { useCommonText, useFormat } from '../i18n';
import { auth, type Tenant, useIdentity } from '../lib/auth';
import { useAttempt, useTenants } from '../shell/actions';
import { useText } from './messages';
import { useTitles } from './navigation';

function Standing({ tenantId, tenantName, status }: Tenant) {
  const { currentTenant } = useIdentity();
  const text = useText();
  const common = useCommonText();
  const attempt = useAttempt();
  if (status === 'suspended') return <Badge tone="warning">{common.suspended}</Badge>;
  if (tenantId === currentTenant?.tenantId) return <Badge tone="success">{text.current}</Badge>;
  return (
    <Button
      size="small"
      aria-label={text.switchTo(tenantName)}
      onClick={() => attempt(auth.switchTenant(tenantId))}
    >
      {text.switch}
    </Button>
  );
}

export function Tenants() {
  const { currentTenant, licenses } = useIdentity();
  const text = useText();
  const common = useCommonText();
  const format = useFormat();
  return (
    <>
      <PageHeader title={useTitles().tenants} description={text.tenantsLead} />
      <Card title={text.tenants} flush>
        <Loaded query={useTenants()}>
          {(rows) => (
            <Table
              label={text.tenants}
              rows={rows}
              rowKey={({ tenantId }) => tenantId}
              empty={
                <Empty icon={Building2} title={text.noTenants} description={text.noTenantsLead} />
              }
              columns={[
                {
                  header: text.tenant,
                  cell: ({ tenantName }) => <strong className="lines">{tenantName}</strong>,
                },
                { header: text.role, cell: ({ role }) => common.roles[role] },
                { header: text.plan, cell: ({ plan }) => common.tiers[plan] },
                {
                  header: common.actions,
                  actions: true,
                  cell: (tenant) => <Standing {...tenant} />,
                },
              ]}
            />
          )}
        </Loaded>
      </Card>
      <Card title={text.licenses} flush>
        <Table
          label={text.licenses}
          rows={licenses}
          rowKey={({ id }) => id}
          empty={
            <Empty icon={BadgeCheck} title={text.noLicenses} description={text.noLicensesLead} />
          }
          columns={[
            {
              header: text.application,
              cell: ({ applicationId, features }) => (
                <span className="lines">
                  <strong>{applicationId}</strong>
                  <small>{features.join(', ')}</small>
                </span>
              ),
            },
            {
              header: text.tier,
              cell: ({ tier }) => <Badge tone="brand">{common.tiers[tier]}</Badge>,
            },
            {
              header: text.heldBy,
              cell: ({ subjectType }) =>
                subjectType === 'USER' ? text.you : currentTenant?.tenantName,
            },
            {
              header: text.expires,
              cell: ({ expiresAt }) => (expiresAt ? format.date(expiresAt) : text.never),
            },
          ]}
        />
      </Card>
    </>
  );
}
