import { useState } from 'react';
import { useLocation } from 'wouter';
import { Card, Loaded, PageHeader, Copyable } from '../../components';
import { useGet } from '../../lib/queries';
import { settings } from '../../lib/settings';
import { useTitles } from '../navigation';
import { ExplainedAction } from '../shared/actions';
import { useChange } from '../shared/api';
import { BackLink } from '../shared/labels';
import { type Client, nameOf, pathOf } from './client';
import { ClientSettings } from './client-settings';
import { ClientKind } from './clients-page';
import { SecretDialog } from './credentials';
import { useText } from './messages';

export function ClientPage({ id }: { id: string }) {
  const text = useText();
  const change = useChange();
  const [, navigate] = useLocation();
  const [answer, setAnswer] = useState<Client>();
  const path = pathOf(id);
  const discovery = `${location.origin}${settings.basePath}/.well-known/openid-configuration`;

  const renew = () => change<Client>(text.renewed, 'POST', `${path}/secret`).then(setAnswer);
  const remove = () => change(text.deleted, 'DELETE', path).then(() => navigate('/admin/clients'));

  return (
    <>
      <BackLink href="/admin/clients" label={useTitles().clients} />
      <Loaded query={useGet<Client>(path)}>
        {(client) => (
          <>
            <PageHeader title={nameOf(client)} description={<ClientKind client={client} />} />
            <Card title={text.connection} description={text.connectionHelp}>
              <div className="form">
                <Copyable label={text.clientId} value={client.client_id} />
                <Copyable label={text.discovery} value={discovery} />
              </div>
            </Card>
            <ClientSettings client={client} onSaved={setAnswer} />
            <Card flush title={text.access}>
              {client.client_secret_expires_at !== undefined && (
                <ExplainedAction label={text.renew} danger onSubmit={renew}>
                  {text.renewHelp}
                </ExplainedAction>
              )}
              <ExplainedAction label={text.delete} danger onSubmit={remove}>
                {text.deleteHelp(nameOf(client))}
              </ExplainedAction>
            </Card>
          </>
        )}
      </Loaded>
      <SecretDialog answer={answer} onClose={() => setAnswer(undefined)} />
    </>
  );
}
