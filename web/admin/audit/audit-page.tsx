import { useMutation } from '@tanstack/react-query';
import { Download, ScrollText } from 'lucide-react';
import { useState } from 'react';
import { AuthError, auth } from '../../lib/auth';
import { Badge, Button, Card, Empty, PageHeader, toast } from '../../components';
import { codeOf, useCommonText, useErrorText, useFormat } from '../../i18n';
import { settings } from '../../lib/settings';
import { useTitles } from '../navigation';
import { IN_ROW } from '../shared/actions';
import { type Filters, usePages, withQuery } from '../shared/api';
import { List } from '../shared/list';
import { useAdminText } from '../shared/messages';
import type { AuditEvent } from '../shared/types';
import { AuditFilters, useAuditFilters } from './audit-filters';
import { EventDetails, Name } from './event-details';
import { useEventNames, worded } from './event-names';
import { useText } from './messages';
import { SignInActivity } from './sign-in-activity';

/** Fetched rather than linked, because a link cannot carry an access token. */
async function download(filters: Filters): Promise<void> {
  const response = await auth.fetch(
    settings.basePath + withQuery('/admin/audit', { ...filters, format: 'csv' }),
  );
  if (!response.ok)
    throw new AuthError(response.status, (await response.json()) as AuthError['problem']);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download: 'audit.csv' }).click();
  // Some browsers read the file only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function AuditPage() {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const names = useEventNames();
  const words = useErrorText();
  const format = useFormat();
  const title = useTitles().audit;
  const filters = useAuditFilters();
  const pages = usePages<AuditEvent>('/admin/audit', filters);
  const [opened, setOpened] = useState<AuditEvent>();
  const csv = useMutation({
    mutationFn: download,
    onError: (error) => toast(words.sentence(error), 'danger'),
  });
  return (
    <>
      <PageHeader
        title={title}
        description={text.description}
        actions={
          <Button icon={Download} busy={csv.isPending} onClick={() => csv.mutate(filters)}>
            {text.download}
          </Button>
        }
      />
      <SignInActivity tenantId={filters.tenantId} />
      <Card flush>
        <AuditFilters />
        {codeOf(pages.query.error) === 'validation_failed' ? (
          <div role="alert">
            <Empty title={text.badFilter} />
          </div>
        ) : (
          <List
            label={title}
            pages={pages}
            rowKey={({ id }) => id}
            empty={<Empty icon={ScrollText} title={text.empty} />}
            columns={[
              {
                header: text.event,
                cell: ({ type, reason }) => (
                  <div className="lines">
                    <strong>{worded(names.types, type)}</strong>
                    {reason && <small>{worded(names.reasons, reason)}</small>}
                  </div>
                ),
              },
              {
                header: text.outcome,
                cell: ({ outcome }) => (
                  <Badge tone={outcome === 'success' ? 'success' : 'danger'}>
                    {text.outcomes[outcome]}
                  </Badge>
                ),
              },
              {
                header: admin.user,
                cell: ({ userId, email }) => <Name kind="users" id={userId} fallback={email} />,
              },
              { header: text.actor, cell: ({ actorId }) => <Name kind="users" id={actorId} /> },
              {
                header: text.time,
                cell: ({ at }) => <time dateTime={at}>{format.dateTime(at)}</time>,
              },
              {
                header: common.actions,
                actions: true,
                cell: (event) => (
                  <Button {...IN_ROW} onClick={() => setOpened(event)}>
                    {text.details}
                  </Button>
                ),
              },
            ]}
          />
        )}
      </Card>
      {opened && <EventDetails event={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
