import { Fingerprint, Smartphone } from 'lucide-react';
import { useState } from 'react';
import { canUsePasskeys, type Enrolled, type Factors } from '../../src/client';
import { Badge, Button, Card, Dialog, Loaded, toast } from '../components';
import { auth } from '../lib/auth';
import { useGet } from '../lib/queries';
import { AddPasskey, AddTotp, type Removal, RemoveFactor, ReplaceCodes } from './factor-dialogs';
import { countOf, FactorList } from './factor-list';
import { useText } from './messages';
import { RecoveryCodes } from './recovery-codes';

function Manage({ factors, reload }: { factors: Factors; reload: () => unknown }) {
  const text = useText();
  const [dialog, setDialog] = useState<'totp' | 'passkey' | 'codes' | Removal>();
  const [codes, setCodes] = useState<string[]>();
  const change = {
    onClose: () => setDialog(undefined),
    onDone: ({ recoveryCodes }: Enrolled = {}) => {
      setDialog(undefined);
      setCodes(recoveryCodes);
      if (!recoveryCodes) toast(text.saved);
      void reload();
    },
  };
  const removeButton = (name: string, passkeyId?: string) => {
    const remove = (password?: string) =>
      passkeyId ? auth.mfa.removePasskey(passkeyId, password) : auth.mfa.removeTotp(password);
    return (
      <Button
        size="small"
        aria-label={text.removeNamed(name)}
        onClick={() => setDialog({ name, remove })}
      >
        {text.remove}
      </Button>
    );
  };
  const codesButton = (
    <Button size="small" aria-label={text.newCodes} onClick={() => setDialog('codes')}>
      {text.replace}
    </Button>
  );

  return (
    <div className="form">
      {countOf(factors) > 0 && <FactorList {...{ factors, removeButton, codesButton }} />}
      <div className="row">
        {!factors.totp && (
          <Button icon={Smartphone} onClick={() => setDialog('totp')}>
            {text.setUpApp}
          </Button>
        )}
        {canUsePasskeys() ? (
          <Button icon={Fingerprint} onClick={() => setDialog('passkey')}>
            {text.addPasskey}
          </Button>
        ) : (
          <small>{text.passkeyErrors.codes.passkey_unavailable}</small>
        )}
      </div>
      {dialog === 'totp' && <AddTotp {...change} />}
      {dialog === 'passkey' && <AddPasskey {...change} />}
      {dialog === 'codes' && <ReplaceCodes {...change} />}
      {typeof dialog === 'object' && (
        <RemoveFactor {...change} {...dialog} isLast={countOf(factors) === 1} />
      )}
      {codes && (
        <Dialog title={text.saveCodes} onClose={() => setCodes(undefined)}>
          <RecoveryCodes codes={codes} onDone={() => setCodes(undefined)} />
        </Dialog>
      )}
    </div>
  );
}

export function FactorsCard() {
  const text = useText();
  const query = useGet<Factors>('/users/me/factors');
  const isOn = query.data && countOf(query.data) > 0;
  const status = query.data && (
    <Badge tone={isOn ? 'success' : 'neutral'}>{isOn ? text.on : text.off}</Badge>
  );
  return (
    <Card title={text.title} description={text.lead} actions={status}>
      <Loaded query={query}>
        {(factors) => <Manage factors={factors} reload={query.refetch} />}
      </Loaded>
    </Card>
  );
}
