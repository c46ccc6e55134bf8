import { Building2, ShieldCheck } from 'lucide-react';
import { useText as useAccountText } from '../account/messages';
import { Button, Form, SubmitButton, useSubmit } from '../components';
import { useText as useEntryText } from '../entry/messages';
import { Panel } from '../entry/panel';
import { useCommonText } from '../i18n';
import { auth, useIdentity } from '../lib/auth';
import { signOut } from '../lib/signing-out';
import { useAttempt, useTenants } from '../shell/actions';
import { useFreshIdentity } from '../shell/fresh-identity';
import { setChallenge } from './challenge';
import { useText } from './messages';

/** For a session that began before its tenant required a second factor. */
export function FactorRequired() {
  const { currentTenant } = useIdentity();
  const text = useText();
  const entry = useEntryText();
  const account = useAccountText();
  const common = useCommonText();
  const attempt = useAttempt();
  const submission = useSubmit(() => auth.mfa.challenge().then(setChallenge));
  const others = (useTenants().data ?? []).filter(
    ({ tenantId, status }) => tenantId !== currentTenant?.tenantId && status === 'active',
  );
  useFreshIdentity('');

  return (
    <Panel
      icon={ShieldCheck}
      title={text.required}
      lead={text.requiredLead(currentTenant?.tenantName ?? '')}
      footer={
        <Button variant="link" onClick={() => attempt(signOut())}>
          {common.signOut}
        </Button>
      }
    >
      <Form submission={submission}>
        <SubmitButton>{entry.continue}</SubmitButton>
      </Form>
      {others.length > 0 && <p className="divider">{entry.or}</p>}
      {others.map(({ tenantId, tenantName }) => (
        <Button
          key={tenantId}
          icon={Building2}
          onClick={() => attempt(auth.switchTenant(tenantId))}
        >
          <span className="truncate">{account.switchTo(tenantName)}</span>
        </Button>
      ))}
    </Panel>
  );
}
