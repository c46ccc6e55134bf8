import { Building2 } from 'lucide-react';
import { useEntryLink } from '../entry/returning';
import { settings } from '../lib/settings';
import { useText } from './messages';

export function ProviderButtons() {
  const text = useText();
  const linkTo = useEntryLink();
  return settings.providers.map(({ name, label }) => (
    <a
      key={name}
      className="button secondary"
      href={linkTo(`${settings.basePath}/auth/federation/${name}/start`)}
    >
      <Building2 aria-hidden />
      {text.continueWith(label)}
    </a>
  ));
}
