import { Blocks } from 'lucide-react';
import { useState } from 'react';
import { Badge, Button, Card, Confirm, Empty, Loaded, PageHeader, toast } from '../components';
import { codeOf, useFormat } from '../i18n';
import { auth } from '../lib/auth';
import { useGet } from '../lib/queries';
import { AppLink } from '../oauth/app-link';
import { Permissions } from '../oauth/permissions';
import { useText } from './messages';
import { useTitles } from './navigation';

interface Grant {
  clientId: string;
  clientName: string;
  clientUri: string | null;
  firstParty: boolean;
  scopes: string[];
  audiences: string[];
  grantedAt: string;
  lastUsedAt: string;
}

const PATH = '/users/me/grants';

function ConnectedApp({ grant, reload }: { grant: Grant; reload: () => unknown }) {
  const { clientId, clientUri, firstParty, scopes, audiences, grantedAt, lastUsedAt } = grant;
  const name = grant.clientName;
  const text = useText();
  const format = useFormat();
  const [confirming, setConfirming] = useState(false);

  async function withdraw() {
    await auth.request('DELETE', `${PATH}/${encodeURIComponent(clientId)}`).catch((error) => {
      if (codeOf(error) !== 'not_found') throw error;
    });
    await reload();
    toast(text.withdrawn);
  }

  return (
    <Card
      title={name}
      description={text.appDates(format.date(grantedAt), format.relative(lastUsedAt))}
      actions={
        <>
          {firstParty && <Badge tone="brand">{text.firstParty}</Badge>}
          <Button aria-label={text.withdrawFrom(name)} onClick={() => setConfirming(true)}>
            {text.withdraw}
          </Button>
        </>
      }
    >
      <div className="stack">
        <Permissions scopes={scopes} apis={audiences} />
        <small className="app-links">
          <AppLink href={clientUri} />
        </small>
      </div>
      {confirming && (
        <Confirm
          title={text.withdrawFrom(name)}
          confirmLabel={text.withdraw}
          danger
          onConfirm={withdraw}
          onClose={() => setConfirming(false)}
        >
          {text.withdrawLead(name)}
        </Confirm>
      )}
    </Card>
  );
}

export function ConnectedApps() {
  const text = useText();
  const grants = useGet<Grant[]>(PATH);
  const none = (
    <Card flush>
      <Empty icon={Blocks} title={text.noApps} description={text.noAppsLead} />
    </Card>
  );
  return (
    <>
      <PageHeader title={useTitles().apps} description={text.appsLead} />
      <Loaded query={grants}>
        {(all) =>
          all.length === 0
            ? none
            : all.map((grant) => (
                <ConnectedApp key={grant.clientId} grant={grant} reload={grants.refetch} />
              ))
        }
      </Loaded>
    </>
  );
}
