import { Alert } from '../components';
import { useErrorMessages } from '../i18n/error-messages';
import { lastDeparture } from '../lib/signing-out';
import { useText } from './messages';

/** Says why someone who was signed in is looking at the sign-in page. */
export function SignOutNotice() {
  const text = useText();
  const { codes } = useErrorMessages();
  const departure = lastDeparture();
  if (departure === 'left') return <Alert tone="success">{text.signedOut}</Alert>;
  return departure && <Alert tone="warning">{codes.session_revoked}</Alert>;
}
