import { lazy } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { Loading, NotFound } from './components';
import { SignIn } from './entry/sign-in';
import { hasRole, useAuth } from './lib/auth';
import { QueryScope } from './lib/queries';
import { Shell } from './shell/shell';

const Admin = lazy(() => import('./admin'));

export function App() {
  const { status, user, currentTenant, roles } = useAuth();
  if (status === 'loading') return <Loading />;
  return (
    <Switch>
      <Route path="/sign-in" component={SignIn} />
      {!user && <Redirect to="/sign-in" replace />}
      <Route>
        <QueryScope key={`${user?.userId} ${currentTenant?.tenantId}`}>
          <Shell>
            <Switch>
              {hasRole(roles, 'ROLE_TENANT_ADMIN') && <Route path="/admin/*?" component={Admin} />}
              <Route component={NotFound} />
            </Switch>
          </Shell>
        </QueryScope>
      </Route>
    </Switch>
  );
}
