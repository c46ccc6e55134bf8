import { useQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { Redirect } from 'wouter';
import { Loading } from '../components';
import { Onward, Panel } from '../entry/panel';
import { useAuth } from '../lib/auth';
import { useText } from './messages';
import { waitingRequest } from './waiting-request';

/** After a sign-in by a mailed link. A request finishes once, so its own tab goes first. */
export function Resume() {
  const text = useText();
  const { user } = useAuth();
  const { data: isOpen } = useQuery({
    queryKey: ['waiting request'],
    queryFn: () => waitingRequest?.isOpen ?? false,
    gcTime: 0,
  });

  if (!waitingRequest || !user) return <Redirect to="/" replace />;
  if (isOpen === undefined) return <Loading />;
  if (!isOpen) return <Redirect to={`/authorize/${waitingRequest.uid}`} replace />;
  return (
    <Panel icon={CircleCheck} title={text.signedIn} lead={text.otherTab}>
      <Onward />
    </Panel>
  );
}
