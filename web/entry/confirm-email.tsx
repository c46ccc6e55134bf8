import { MailCheck } from 'lucide-react';
import { Form, SubmitButton } from '../components';
import { auth, useAuth } from '../lib/auth';
import { AddressConfirmed } from './confirm-link';
import { useLinkSubmit } from './links';
import { useText } from './messages';
import { DeadLink, Panel } from './panel';
import { ToSignIn, useParameter } from './returning';

/** The link that is sent to a new address. It works only in a session of the user who asked for it. */
export function ConfirmEmail() {
  const { user } = useAuth();
  const text = useText();
  const token = useParameter('token');
  const { submission, outcome } = useLinkSubmit(token, () =>
    auth.request('POST', '/users/me/email/confirm', { token }),
  );

  if (!user) return <ToSignIn />;
  if (outcome) return outcome === 'done' ? <AddressConfirmed /> : <DeadLink />;
  return (
    <Panel
      icon={MailCheck}
      title={text.confirmNewAddress}
      lead={text.confirmNewAddressLead(user.email ?? user.displayName)}
    >
      <Form submission={submission}>
        <SubmitButton>{text.confirm}</SubmitButton>
      </Form>
    </Panel>
  );
}
