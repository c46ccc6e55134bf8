import { Menu } from 'lucide-react';
import { type ReactNode, Suspense, useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { Alert, Button, Loading } from '../components';
import { useIdentity } from '../lib/auth';
import { useFreshIdentity } from './fresh-identity';
import { Header } from './header';
import { useText } from './messages';
import { Navigation } from './navigation';

/** The frame of every page for someone who is signed in. */
export function Shell({ children }: { children: ReactNode }) {
  const { currentTenant } = useIdentity();
  const text = useText();
  const [path] = useLocation();
  const [menuOpen, setMenuOpen] = useState(false);
  useEffect(() => void scrollTo(0, 0), [path]);

  useFreshIdentity(path);

  const menuButton = (
    <Button
      variant="ghost"
      className="menu-button"
      icon={Menu}
      aria-label={text.menu}
      aria-controls="navigation"
      aria-expanded={menuOpen}
      onClick={() => setMenuOpen(!menuOpen)}
    />
  );
  return (
    <div className="shell">
      <a href="#content" className="skip-link button primary">
        {text.skip}
      </a>
      <Header menuButton={menuButton} />
      <Navigation open={menuOpen} onChoose={() => setMenuOpen(false)} />
      <main id="content" className="content" tabIndex={-1}>
        {!currentTenant && <Alert>{text.withoutTenant}</Alert>}
        {currentTenant?.status === 'suspended' && (
          <Alert tone="warning">{text.suspended(currentTenant.tenantName)}</Alert>
        )}
        <Suspense fallback={<Loading />}>{children}</Suspense>
      </main>
    </div>
  );
}
