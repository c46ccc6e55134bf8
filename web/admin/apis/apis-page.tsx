import { Pencil, Plus, Server, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { Badge, Card, Empty, PageHeader, type Values } from '../../components';
import { useCommonText } from '../../i18n';
import { useTitles } from '../navigation';
import { Action, IN_ROW } from '../shared/actions';
import { changedFrom, useChange, usePages, useSettled } from '../shared/api';
import { List, SearchBar } from '../shared/list';
import { useAdminText } from '../shared/messages';
import { type Api, ApiFields, editOf } from './api-fields';
import { useText } from './messages';

export function ApisPage() {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const title = useTitles().apis;
  const change = useChange();
  const [typed, setTyped] = useState('');
  const pages = usePages<Api>('/admin/apis', { q: useSettled(typed) });
  const wording = { fields: text.errors, codes: { identifier_taken: text.taken } };

  const register = (values: Values) =>
    change(text.created, 'POST', '/admin/apis', {
      ...editOf(values),
      identifier: values.text('identifier'),
    });
  const create = (
    <Action
      label={text.create}
      button={{ variant: 'primary', icon: Plus }}
      wording={wording}
      onSubmit={register}
    >
      <ApiFields />
    </Action>
  );
  const actions = (api: Api) => (
    <div className="row">
      <Action
        compact
        label={text.edit}
        subject={api.name}
        submitLabel={common.save}
        button={{ ...IN_ROW, icon: Pencil }}
        wording={wording}
        onSubmit={(values) =>
          change(admin.saved, 'PATCH', `/admin/apis/${api.id}`, changedFrom(api, editOf(values)))
        }
      >
        <ApiFields api={api} />
      </Action>
      <Action
        compact
        danger
        label={text.delete}
        subject={api.name}
        button={{ ...IN_ROW, icon: Trash2 }}
        onSubmit={() => change(text.deleted, 'DELETE', `/admin/apis/${api.id}`)}
      >
        {text.deleteHelp(api.name)}
      </Action>
    </div>
  );
  return (
    <>
      <PageHeader title={title} description={text.description} actions={create} />
      <Card flush>
        <SearchBar label={text.search} onChange={setTyped} />
        <List
          label={title}
          pages={pages}
          rowKey={({ id }) => id}
          empty={<Empty icon={Server} title={text.empty} description={text.emptyHelp} />}
          columns={[
            {
              header: text.name,
              cell: ({ name, identifier }) => (
                <div className="lines">
                  {name}
                  <small>{identifier}</small>
                </div>
              ),
            },
            {
              header: text.scopes,
              cell: ({ scopes }) => (
                <span className="badges">
                  {scopes.map((scope) => (
                    <Badge key={scope}>{scope}</Badge>
                  ))}
                </span>
              ),
            },
            { header: text.algorithm, cell: ({ signingAlg }) => signingAlg },
            { header: common.actions, actions: true, cell: actions },
          ]}
        />
      </Card>
    </>
  );
}
