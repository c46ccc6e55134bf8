import { BadgeCheck } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { Badge, Card, Empty, PageHeader, SelectField, TextField } from '../../components';
import { useCommonText } from '../../i18n';
import type { License } from '../../lib/auth';
import { useTitles } from '../navigation';
import { Action, IN_ROW } from '../shared/actions';
import { useChange, usePages, useSettled } from '../shared/api';
import { When } from '../shared/labels';
import { List } from '../shared/list';
import { optionsOf, useAdminText } from '../shared/messages';
import { Picker } from '../shared/picker';
import { GrantLicense, kindOf } from './grant-license';
import { useText } from './messages';

export function LicensesPage() {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const title = useTitles().licenses;
  const change = useChange();
  const [holder, setHolder] = useState({ subjectType: '', subjectId: '' });
  const [typed, setTyped] = useState('');
  const pages = usePages<License & { subjectName: string }>('/admin/licenses', {
    ...holder,
    applicationId: useSettled(typed),
  });
  const types = { TENANT: admin.tenant, USER: admin.user };
  const hasPassed = (at: string | null) => at && Date.parse(at) < pages.query.dataUpdatedAt;
  return (
    <>
      <PageHeader title={title} description={text.description} actions={<GrantLicense />} />
      <Card flush>
        <div className="toolbar filters">
          <TextField
            name="application"
            type="search"
            maxLength={200}
            label={text.application}
            placeholder={text.exactId}
            onChange={({ target }) => setTyped(target.value)}
          />
          <SelectField
            name="type"
            label={text.holderType}
            options={optionsOf({ '': admin.all, ...types })}
            onChange={({ target }) => setHolder({ subjectType: target.value, subjectId: '' })}
          />
          {holder.subjectType && (
            <Picker
              key={holder.subjectType}
              kind={kindOf(holder.subjectType)}
              name="holder"
              label={text.holder}
              onChoose={(subjectId) => setHolder({ ...holder, subjectId })}
            />
          )}
        </div>
        <List
          label={title}
          pages={pages}
          rowKey={({ id }) => id}
          empty={<Empty icon={BadgeCheck} title={text.empty} description={text.emptyHelp} />}
          columns={[
            {
              header: text.application,
              cell: ({ applicationId, features }) => (
                <div className="lines">
                  <strong>{applicationId}</strong>
                  <small>{features.join(', ')}</small>
                </div>
              ),
            },
            {
              header: text.holder,
              cell: ({ subjectType, subjectId, subjectName }) => (
                <div className="lines">
                  <Link href={`/admin/${kindOf(subjectType)}/${subjectId}`}>{subjectName}</Link>
                  <small>{types[subjectType]}</small>
                </div>
              ),
            },
            {
              header: text.tier,
              cell: ({ tier }) => <Badge tone="brand">{common.tiers[tier]}</Badge>,
            },
            {
              header: admin.expires,
              cell: ({ expiresAt }) => (
                <span className="badges">
                  <When at={expiresAt} />
                  {hasPassed(expiresAt) && <Badge tone="warning">{admin.expired}</Badge>}
                </span>
              ),
            },
            {
              header: common.actions,
              actions: true,
              cell: ({ id, subjectName, applicationId }) => (
                <Action
                  danger
                  label={admin.revoke}
                  subject={`${applicationId}, ${subjectName}`}
                  button={IN_ROW}
                  onSubmit={() => change(text.revoked, 'DELETE', `/admin/licenses/${id}`)}
                >
                  {text.revokeHelp(subjectName, applicationId)}
                </Action>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
