import { Building2 } from 'lucide-react';
import { useEntryLink } from '../entry/returning';
import { settings } from '../lib/settings';
import { useText } from './messages';

export function ProviderButtons({ fresh = false }) {
  const text = useText();
  const linkTo = useEntryLink();
  const startOf = (name: string) => {
    const url = new URL(
      linkTo(`${settings.basePath}/auth/federation/${name}/start`),
      location.href,
    );
    if (fresh) url.searchParams.set('prompt', 'login');
    return url.pathname + url.search;
  };
  return settings.providers.map(({ name, label }) => (
    <a key={name} className="button secondary" href={startOf(name)}>
      <Building2 aria-hidden />
      {text.continueWith(label)}
    </a>
  ));
}
