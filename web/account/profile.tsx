import { Alert, Avatar, Card, Facts, PageHeader } from '../components';
import { useCommonText, useFormat } from '../i18n';
import { highestRole, useIdentity } from '../lib/auth';
import { VerifyAddress } from './address';
import { useText } from './messages';
import { useTitles } from './navigation';
import { ProfileForm } from './profile-form';

export function Profile() {
  const { user, currentTenant, roles } = useIdentity();
  const text = useText();
  const common = useCommonText();
  const format = useFormat();
  const role = highestRole(roles);
  return (
    <>
      <PageHeader title={useTitles().profile} description={text.profileLead} />
      {user.email && !user.emailVerified && (
        <Alert tone="brand" action={<VerifyAddress email={user.email} variant="link" />}>
          {text.pleaseVerify}
        </Alert>
      )}
      <Card>
        <div className="identity">
          <Avatar name={user.displayName} />
          <div className="lines">
            <h2>{user.displayName}</h2>
            <span className="muted">{user.email}</span>
          </div>
        </div>
        <Facts
          items={[
            [text.tenant, currentTenant?.tenantName],
            [text.role, role && common.roles[role]],
            [text.plan, currentTenant && common.tiers[currentTenant.plan]],
            [text.since, format.date(user.createdAt)],
          ]}
        />
      </Card>
      <Card title={text.personal}>
        <ProfileForm />
      </Card>
    </>
  );
}
