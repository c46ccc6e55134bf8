import { AppWindow } from 'lucide-react';
import { useState } from 'react';
import { Badge, Card, Empty, PageHeader } from '../../components';
import { useTitles } from '../navigation';
import { usePages, useSettled } from '../shared/api';
import { Named, When } from '../shared/labels';
import { List, SearchBar } from '../shared/list';
import { useAdminText } from '../shared/messages';
import { type Client, kindOf, nameOf, pathOf } from './client';
import { CreateClient } from './create-client';
import { useText } from './messages';

export function ClientKind({ client }: { client: Client }) {
  const text = useText();
  return (
    <span className="badges">
      <Badge>{text.kinds[kindOf(client)]}</Badge>
      {client.first_party && <Badge tone="brand">{text.labels.first_party}</Badge>}
    </span>
  );
}

export function ClientsPage() {
  const text = useText();
  const admin = useAdminText();
  const title = useTitles().clients;
  const [typed, setTyped] = useState('');
  const pages = usePages<Client>('/admin/clients', { q: useSettled(typed) });
  return (
    <>
      <PageHeader title={title} description={text.description} actions={<CreateClient />} />
      <Card flush>
        <SearchBar label={text.search} onChange={setTyped} />
        <List
          label={title}
          pages={pages}
          rowKey={({ client_id }) => client_id}
          empty={<Empty icon={AppWindow} title={text.empty} description={text.emptyHelp} />}
          columns={[
            {
              header: text.client,
              cell: (row) => (
                <Named href={pathOf(row.client_id)} name={nameOf(row)} note={row.client_id} />
              ),
            },
            { header: text.kind, cell: (client) => <ClientKind client={client} /> },
            {
              header: admin.created,
              cell: (row) => <When at={new Date(row.client_id_issued_at * 1000).toISOString()} />,
            },
          ]}
        />
      </Card>
    </>
  );
}
