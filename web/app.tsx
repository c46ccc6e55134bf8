import { lazy, useEffect } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { needsSecondFactor } from '../src/client';
import { ConnectedApps } from './account/connected-apps';
import { Devices } from './account/devices';
import { Profile } from './account/profile';
import { Security } from './account/security';
import { Tenants } from './account/tenants';
import { Alert, Loading, NotFound } from './components';
import { ConfirmEmail } from './entry/confirm-email';
import { ConfirmLink } from './entry/confirm-link';
import { ForgotPassword } from './entry/forgot-password';
import { Invitation } from './entry/invitation';
import { ResetPassword } from './entry/reset-password';
import { ToSignIn } from './entry/returning';
import { SignIn } from './entry/sign-in';
import { SignUp } from './entry/sign-up';
import { useLanguage } from './i18n';
import { hasRole, isShutOut, useAuth } from './lib/auth';
import { QueryScope } from './lib/queries';
import { useChallenge } from './mfa/challenge';
import { FactorRequired } from './mfa/factor-required';
import { SecondStep } from './mfa/second-step';
import { Authorize } from './oauth/authorize';
import { Resume } from './oauth/resume';
import { useText } from './shell/messages';
import { Shell } from './shell/shell';

const Admin = lazy(() => import('./admin'));

function SignedInPages() {
  const state = useAuth();
  const { user, currentTenant, roles } = state;
  if (!user) return <ToSignIn />;

  // The key drops whatever was read or typed as another user, or in another tenant.
  const key = `${user.userId} ${currentTenant?.tenantId}`;
  if (needsSecondFactor(state))
    return (
      <QueryScope key={key}>
        <FactorRequired />
      </QueryScope>
    );
  return (
    <QueryScope key={key}>
      <Shell>
        <Switch>
          <Route path="/account/devices" component={Devices} />
          <Route path="/account/tenants" component={Tenants} />
          {isShutOut(state) && <Redirect to="/account/tenants" replace />}
          <Route path="/">
            <Redirect to="/account" replace />
          </Route>
          <Route path="/account" component={Profile} />
          <Route path="/account/security" component={Security} />
          <Route path="/account/apps" component={ConnectedApps} />
          <Route path="/admin/*?">
            {hasRole(roles, 'ROLE_TENANT_ADMIN') ? <Admin /> : <Redirect to="/account" replace />}
          </Route>
          <Route component={NotFound} />
        </Switch>
      </Shell>
    </QueryScope>
  );
}

export function App() {
  const state = useAuth();
  const text = useText();
  const language = useLanguage();
  const challenge = useChallenge();
  useEffect(() => {
    document.documentElement.lang = language;
  }, [language]);

  if (state.status === 'loading') {
    return (
      <main className="splash">
        <Loading />
        {state.isUnreachable && <Alert tone="warning">{text.unreachable}</Alert>}
      </main>
    );
  }
  if (challenge) return <SecondStep key={challenge.mfaToken} challenge={challenge} />;
  return (
    <QueryScope>
      <Switch>
        <Route path="/sign-in" component={SignIn} />
        <Route path="/sign-up" component={SignUp} />
        <Route path="/forgot-password" component={ForgotPassword} />
        <Route path="/reset-password" component={ResetPassword} />
        <Route path="/confirm" component={ConfirmLink} />
        <Route path="/confirm-email" component={ConfirmEmail} />
        <Route path="/invitation" component={Invitation} />
        <Route path="/authorize" component={Resume} />
        <Route path="/authorize/:uid" component={Authorize} nest />
        <Route component={SignedInPages} />
      </Switch>
    </QueryScope>
  );
}
