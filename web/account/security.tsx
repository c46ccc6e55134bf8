import { useState } from 'react';
import { Link } from 'wouter';
import {
  Badge,
  Button,
  Card,
  Form,
  PageHeader,
  PasswordField,
  SubmitButton,
  toast,
  useSubmit,
} from '../components';
import { useText as useEntryText } from '../entry/messages';
import { useCommonText } from '../i18n';
import { auth, useIdentity } from '../lib/auth';
import { settings } from '../lib/settings';
import { FactorsCard } from '../mfa/factors-card';
import { LinkedAccounts } from '../providers/linked-accounts';
import { ChangeAddress, VerifyAddress } from './address';
import { useText } from './messages';
import { useTitles } from './navigation';

function AddressCard() {
  const { email, emailVerified } = useIdentity().user;
  const text = useText();
  const [changing, setChanging] = useState(false);
  return (
    <Card title={useCommonText().email} description={text.addressLead}>
      <div className="row spread">
        <div className="row">
          <strong className="lines">{email ?? text.noAddress}</strong>
          {email && (
            <Badge tone={emailVerified ? 'success' : 'warning'}>
              {emailVerified ? text.verified : text.unverified}
            </Badge>
          )}
        </div>
        <div className="row">
          {email && !emailVerified && <VerifyAddress email={email} />}
          <Button onClick={() => setChanging(true)}>{text.change}</Button>
        </div>
      </div>
      {changing && <ChangeAddress onClose={() => setChanging(false)} />}
    </Card>
  );
}

function PasswordCard() {
  const { email, username } = useIdentity().user;
  const text = useText();
  const entry = useEntryText();
  const submission = useSubmit(async ({ data, form }) => {
    await auth.request('PUT', '/users/me/password', Object.fromEntries(data));
    form.reset();
    toast(text.passwordChanged);
  });
  return (
    <Card title={useCommonText().password} description={text.passwordLead}>
      <Form submission={submission}>
        <input autoComplete="username" value={email ?? username ?? ''} readOnly hidden />
        <div className="form-grid">
          <PasswordField
            name="currentPassword"
            label={text.currentPassword}
            autoComplete="current-password"
            required
          />
          <PasswordField
            name="newPassword"
            label={entry.newPassword}
            hint={entry.passwordHint}
            autoComplete="new-password"
            required
          />
        </div>
        <div className="row spread">
          <Link href="/forgot-password">{text.noPassword}</Link>
          <SubmitButton>{text.changePassword}</SubmitButton>
        </div>
      </Form>
    </Card>
  );
}

export function Security() {
  return (
    <>
      <PageHeader title={useTitles().security} description={useText().securityLead} />
      <AddressCard />
      <PasswordCard />
      <FactorsCard />
      {settings.providers.length > 0 && <LinkedAccounts />}
    </>
  );
}
