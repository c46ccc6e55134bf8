import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Card, Loaded } from '../../components';
import { auth } from '../../lib/auth';
import { withQuery } from '../shared/api';
import { type Bucket, Chart } from './chart';
import { useText } from './messages';

const PERIODS = {
  day: { interval: 'hour', length: 24 },
  week: { interval: 'day', length: 7 },
  month: { interval: 'day', length: 30 },
};
type Period = keyof typeof PERIODS;

export function SignInActivity({ tenantId }: { tenantId?: string }) {
  const text = useText();
  const [period, setPeriod] = useState<Period>('day');
  const { interval, length } = PERIODS[period];
  const url = withQuery('/admin/audit/stats', { interval, tenantId });
  const query = useQuery({
    queryKey: [url],
    queryFn: () => auth.request<{ buckets: Bucket[] }>('GET', url),
  });
  const periods = (
    <div className="segments" role="group" aria-label={text.period}>
      {(Object.keys(PERIODS) as Period[]).map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={name === period}
          onClick={() => setPeriod(name)}
        >
          {text.periods[name]}
        </button>
      ))}
    </div>
  );
  return (
    <Card title={text.chart} actions={periods}>
      <div className="chart-frame">
        <Loaded query={query}>
          {({ buckets }) => <Chart buckets={buckets.slice(-length)} byDay={interval === 'day'} />}
        </Loaded>
      </div>
    </Card>
  );
}
