import { Building2 } from 'lucide-react';
import { useState } from 'react';
import { useText as useAccountText } from '../account/messages';
import {
  Badge,
  Button,
  Card,
  Confirm,
  Dialog,
  Form,
  Loaded,
  PasswordField,
  SubmitButton,
  useSubmit,
} from '../components';
import { codeOf, useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { useGet } from '../lib/queries';
import { useText } from './messages';
import { ProviderError } from './provider-error';

interface Provider {
  name: string;
  label: string;
  linkedAt: string | null;
}

const PATH = '/users/me/identities';

function LinkDialog({ name, label, onClose }: Provider & { onClose: () => void }) {
  const text = useText();
  const common = useCommonText();
  const { whyPassword } = useAccountText();
  const [needsPassword, setNeedsPassword] = useState(false);
  const submission = useSubmit(async (values) => {
    const body = { password: values.text('password') || undefined, returnTo: location.pathname };
    try {
      location.assign(
        (await auth.request<{ url: string }>('POST', `${PATH}/${name}/start`, body)).url,
      );
    } catch (error) {
      if (codeOf(error) !== 'reauthentication_required' || needsPassword) throw error;
      setNeedsPassword(true);
    }
  }, text);

  return (
    <Dialog title={text.linkTo(label)} onClose={onClose}>
      <Form submission={submission}>
        <p className="muted">{text.linkLead(label)}</p>
        {needsPassword && (
          <PasswordField
            name="password"
            label={common.password}
            hint={whyPassword}
            autoComplete="current-password"
            autoFocus
          />
        )}
        <div className="form-actions">
          <Button onClick={onClose}>{common.cancel}</Button>
          <SubmitButton>{text.continueWith(label)}</SubmitButton>
        </div>
      </Form>
    </Dialog>
  );
}

function ProviderRow({ provider, reload }: { provider: Provider; reload: () => unknown }) {
  const { name, label, linkedAt } = provider;
  const text = useText();
  const [dialog, setDialog] = useState<'link' | 'unlink'>();
  const onClose = () => setDialog(undefined);
  const unlink = () => auth.request('DELETE', `${PATH}/${name}`).then(reload);

  return (
    <div className="row spread">
      <div className="media">
        <span className="tile">
          <Building2 aria-hidden />
        </span>
        <strong>{label}</strong>
        {linkedAt && <Badge tone="success">{text.linked}</Badge>}
      </div>
      <Button
        aria-label={linkedAt ? text.unlinkFrom(label) : text.linkTo(label)}
        onClick={() => setDialog(linkedAt ? 'unlink' : 'link')}
      >
        {linkedAt ? text.unlink : text.link}
      </Button>
      {dialog === 'link' && <LinkDialog {...provider} onClose={onClose} />}
      {dialog === 'unlink' && (
        <Confirm
          title={text.unlinkFrom(label)}
          confirmLabel={text.unlink}
          wording={text}
          danger
          onConfirm={unlink}
          onClose={onClose}
        >
          {text.unlinkLead(label)}
        </Confirm>
      )}
    </div>
  );
}

export function LinkedAccounts() {
  const text = useText();
  const providers = useGet<Provider[]>(PATH);
  return (
    <Card title={text.title} description={text.lead}>
      <div className="form">
        <ProviderError />
        <Loaded query={providers}>
          {(all) =>
            all.map((each) => (
              <ProviderRow key={each.name} provider={each} reload={() => providers.refetch()} />
            ))
          }
        </Loaded>
      </div>
    </Card>
  );
}
