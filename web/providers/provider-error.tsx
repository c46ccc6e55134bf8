import { Alert } from '../components';
import { useParameter } from '../entry/returning';
import { useErrorText } from '../i18n';
import { AuthError } from '../lib/auth';
import { useText } from './messages';

/** Words the code with which a trip to a provider came back. The parameter itself is never shown. */
export function ProviderError() {
  const code = useParameter('error');
  const { codes, deactivated } = useText();
  const words = useErrorText({ codes: { ...codes, invalid_credentials: deactivated } });
  if (!/^[a-z_]+$/.test(code) || code in Object.prototype) return null;
  return <Alert tone="danger">{words.sentence(new AuthError(400, { code }))}</Alert>;
}
