import { KeyRound, RefreshCw } from 'lucide-react';
import { Badge, Card, Empty, Loaded, PageHeader, Table } from '../../components';
import { useCommonText, useFormat } from '../../i18n';
import { useGet } from '../../lib/queries';
import { useTitles } from '../navigation';
import { Action, IN_ROW } from '../shared/actions';
import { useChange } from '../shared/api';
import { useAdminText } from '../shared/messages';
import { useText } from './messages';

/** In the order of the table. */
const TONES = {
  active: 'success',
  next: 'brand',
  retired: 'neutral',
  withdrawn: 'danger',
  expired: 'neutral',
} as const;

interface Key {
  kid: string;
  algorithm: string;
  use: 'sig' | 'enc';
  source: 'generated' | 'file';
  status: keyof typeof TONES;
  activatedAt: string | null;
  expiresAt: string | null;
}

const rankOf = ({ status }: Key) => Object.keys(TONES).indexOf(status);

export function KeysPage() {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const format = useFormat();
  const title = useTitles().keys;
  const change = useChange();
  const query = useGet<Key[]>('/admin/keys');
  const wording = { codes: { key_file_in_use: text.keyFile } };
  const when = (at: string | null) => (at ? format.dateTime(at) : '—');
  const statusOf = ({ status, use }: Key) =>
    status === 'active' && use === 'enc' ? text.decrypting : text.statuses[status];

  const rotate = (
    <Action
      label={text.rotate}
      button={{ variant: 'primary', icon: RefreshCw }}
      wording={wording}
      onSubmit={() => change(text.rotated, 'POST', '/admin/keys/rotate')}
    >
      {text.rotateHelp}
    </Action>
  );
  const withdraw = ({ kid, status }: Key) =>
    status !== 'withdrawn' &&
    status !== 'expired' && (
      <Action
        danger
        label={text.withdraw}
        subject={kid}
        button={IN_ROW}
        wording={wording}
        onSubmit={() => change(text.withdrawn, 'DELETE', `/admin/keys/${encodeURIComponent(kid)}`)}
      >
        {text.withdrawHelp(kid)}
      </Action>
    );
  return (
    <>
      <PageHeader title={title} description={text.description} actions={rotate} />
      <Card flush>
        <Loaded query={query}>
          {(keys) => (
            <Table
              label={title}
              rows={keys.toSorted((one, other) => rankOf(one) - rankOf(other))}
              rowKey={({ kid }) => kid}
              empty={<Empty icon={KeyRound} title={text.empty} />}
              columns={[
                {
                  header: text.key,
                  cell: ({ kid, algorithm, use, source }) => (
                    <div className="lines">
                      <code>{kid}</code>
                      <small>
                        {algorithm}
                        {use === 'enc' && ` · ${text.forRequests}`}
                        {source === 'file' && ` · ${text.fromFile}`}
                      </small>
                    </div>
                  ),
                },
                {
                  header: admin.status,
                  cell: (key) => <Badge tone={TONES[key.status]}>{statusOf(key)}</Badge>,
                },
                { header: text.since, cell: ({ activatedAt }) => when(activatedAt) },
                { header: text.until, cell: ({ expiresAt }) => when(expiresAt) },
                { header: common.actions, actions: true, cell: withdraw },
              ]}
            />
          )}
        </Loaded>
      </Card>
    </>
  );
}
