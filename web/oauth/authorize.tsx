import { Hourglass } from 'lucide-react';
import { useEffect, useState } from 'react';
import { ErrorState, Loading } from '../components';
import { zoneAdopted } from '../entry/device-zone';
import { Panel } from '../entry/panel';
import { codeOf } from '../i18n';
import { useAuth } from '../lib/auth';
import { Consent } from './consent';
import { Login } from './login';
import { useText } from './messages';
import { useStep } from './steps';
import { forgetRequest, markWaiting } from './waiting-request';

function Waiting({ thenGoTo }: { thenGoTo?: string }) {
  useEffect(() => {
    if (thenGoTo) void zoneAdopted().then(() => location.replace(thenGoTo));
  }, [thenGoTo]);
  return (
    <main className="splash">
      <Loading />
    </main>
  );
}

/** An app's request to sign someone in. The server alone decides which step it is at. */
export function Authorize({ params: { uid } }: { params: { uid: string } }) {
  const text = useText();
  const { session } = useAuth();
  const [firstSessionId] = useState(session?.id);
  const { query, decide } = useStep(uid);
  const { data: step, error } = query;

  const needsSignIn = step?.step === 'login' && !error;
  useEffect(() => {
    if (!needsSignIn) return;
    const release = markWaiting(uid);
    return () => {
      release();
      forgetRequest();
    };
  }, [uid, needsSignIn]);

  if (codeOf(error) === 'not_found') {
    return <Panel icon={Hourglass} title={text.expired} lead={text.expiredLead} />;
  }
  if (error) {
    return (
      <Panel title={text.interrupted}>
        <ErrorState error={error} onRetry={query.refetch} />
      </Panel>
    );
  }
  // A password reset ends the session, and its form must stay to say that it worked.
  const isOutdated = query.isPlaceholderData && (session || step?.step !== 'login');
  if (!step || isOutdated) return <Waiting />;

  switch (step.step) {
    case 'login':
      return <Login {...step} hasTried={session?.id !== firstSessionId} decide={decide} />;
    case 'consent':
      return <Consent {...step} decide={decide} />;
    case 'done':
      return <Waiting thenGoTo={step.location} />;
  }
}
