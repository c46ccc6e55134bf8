import { Redirect, Route, Switch } from 'wouter';
import { NotFound } from '../components';
import { useIdentity } from '../lib/auth';
import { ApisPage } from './apis/apis-page';
import { AuditPage } from './audit/audit-page';
import { ClientPage } from './clients/client-page';
import { ClientsPage } from './clients/clients-page';
import { KeysPage } from './keys/keys-page';
import { LicensesPage } from './licenses/licenses-page';
import { useIsSystemAdmin } from './shared/api';
import { OwnMembersPage, OwnTenantPage, TenantPage } from './tenants/tenant-page';
import { TenantsPage } from './tenants/tenants-page';
import { UserPage } from './users/user-page';
import { UsersPage } from './users/users-page';
import './admin.css';

/** Everything under `/admin`, for tenant admins and above. Its routes use whole paths: `/admin/users`. */
export default function Admin() {
  const isSystemAdmin = useIsSystemAdmin();
  const tenantId = useIdentity().currentTenant?.tenantId;
  return (
    <Switch>
      <Route path="/admin">
        <Redirect to={isSystemAdmin ? '/admin/users' : '/admin/members'} replace />
      </Route>
      <Route path="/admin/audit" component={AuditPage} />
      <Route path="/admin/users/:id">{({ id }) => <UserPage key={id} id={id} />}</Route>
      {tenantId && (
        <Route path="/admin/members">
          <OwnMembersPage id={tenantId} />
        </Route>
      )}
      {tenantId && (
        <Route path="/admin/tenant">
          <OwnTenantPage id={tenantId} />
        </Route>
      )}
      {!isSystemAdmin && (
        <Route path="/admin/users">
          <Redirect to="/admin/members" replace />
        </Route>
      )}
      {!isSystemAdmin && <Route component={NotFound} />}
      <Route path="/admin/users" component={UsersPage} />
      <Route path="/admin/tenants" component={TenantsPage} />
      <Route path="/admin/tenants/:id/:tab?">
        {({ id, tab }) => <TenantPage key={id} id={id} tab={tab} />}
      </Route>
      <Route path="/admin/licenses" component={LicensesPage} />
      <Route path="/admin/clients" component={ClientsPage} />
      <Route path="/admin/clients/:id">{({ id }) => <ClientPage key={id} id={id} />}</Route>
      <Route path="/admin/apis" component={ApisPage} />
      <Route path="/admin/keys" component={KeysPage} />
      <Route component={NotFound} />
    </Switch>
  );
}
