import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { AuthProvider } from '../src/react';
import { brandColors } from '../src/ui/brand-colors';
import { App } from './app';
import { Toasts } from './components';
import { auth } from './lib/auth';
import { root, settings, UI_ROOT } from './lib/settings';
import { CrashBoundary } from './shell/crash-boundary';
import { SessionWarning } from './shell/session-warning';
import './styles/index.css';

for (const [name, value] of Object.entries(brandColors(settings.brand.color))) {
  document.documentElement.style.setProperty(name, value);
}

createRoot(root).render(
  <AuthProvider client={auth}>
    <Router base={UI_ROOT}>
      <CrashBoundary>
        <App />
      </CrashBoundary>
    </Router>
    <SessionWarning />
    <Toasts />
  </AuthProvider>,
);
