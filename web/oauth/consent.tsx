import { useMutation } from '@tanstack/react-query';
import { Blocks } from 'lucide-react';
import { Alert, Avatar, Button } from '../components';
import { Panel } from '../entry/panel';
import { useErrorText } from '../i18n';
import { settings } from '../lib/settings';
import { signOut } from '../lib/signing-out';
import { useAttempt } from '../shell/actions';
import { AppLink } from './app-link';
import { useText } from './messages';
import { Permissions } from './permissions';
import type { ConsentStep, Decide } from './steps';

function Account({ email, username, displayName }: ConsentStep['user']) {
  const text = useText();
  const attempt = useAttempt();
  const [name = text.unnamed, detail] = [...new Set([displayName, email ?? username])].filter(
    (each) => each !== null,
  );
  return (
    <div className="chosen-account">
      <Avatar name={name} />
      <span className="lines">
        <strong>{name}</strong>
        <small>{detail}</small>
      </span>
      <Button variant="link" onClick={() => attempt(signOut())}>
        {text.notYou}
      </Button>
    </div>
  );
}

/** Nothing has the focus at first, so a stray Enter from the sign-in form allows nothing. */
export function Consent({ client, user, scopes, api, decide }: ConsentStep & { decide: Decide }) {
  const text = useText();
  const decision = useMutation({ mutationFn: decide });
  const words = useErrorText();
  const choice = (allow: boolean) => ({
    busy: decision.isPending && decision.variables === allow,
    onClick: () => decision.isPending || decision.mutate(allow),
  });

  return (
    <Panel
      icon={Blocks}
      title={text.allowApp(client.name)}
      lead={text.wantsAccount(settings.brand.name)}
      footer={text.mayWithdraw}
    >
      <Account {...user} />
      <div className="stack">
        <strong>{text.itWill}</strong>
        <Permissions scopes={scopes} apis={api ? [api.name ?? api.identifier] : []} />
      </div>
      <small className="app-links">
        <AppLink href={client.uri} />
        <AppLink href={client.policyUri}>{text.policy}</AppLink>
        <AppLink href={client.tosUri}>{text.terms}</AppLink>
      </small>
      {decision.error && <Alert tone="danger">{words.sentence(decision.error)}</Alert>}
      <div className="choices">
        <Button {...choice(false)}>{text.deny}</Button>
        <Button variant="primary" {...choice(true)}>
          {text.allow}
        </Button>
      </div>
    </Panel>
  );
}
