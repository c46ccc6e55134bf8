import type { Factors } from '../../../src/client';
import { Card, Loaded } from '../../components';
import { useGet } from '../../lib/queries';
import { countOf, FactorList } from '../../mfa/factor-list';
import { useText as useFactorText } from '../../mfa/messages';
import { Action } from '../shared/actions';
import { useChange } from '../shared/api';
import type { AdminUser } from '../shared/types';
import { useText } from './messages';

export function UserFactors({ user }: { user: AdminUser }) {
  const text = useText();
  const change = useChange();
  const path = `/admin/users/${user.userId}/factors`;
  const query = useGet<Factors>(path);
  const reset = query.data && countOf(query.data) > 0 && (
    <Action
      label={text.resetFactors}
      danger
      wording={{
        codes: {
          reauthentication_required: text.resetOwnFactors,
          mfa_required: text.resetOwnFactors,
        },
      }}
      button={{ className: 'destructive' }}
      onSubmit={() => change(text.factorsReset, 'DELETE', path)}
    >
      {text.resetFactorsHelp(user.displayName)}
    </Action>
  );
  return (
    <Card title={useFactorText().title} actions={reset}>
      <Loaded query={query}>
        {(factors) =>
          countOf(factors) > 0 ? (
            <FactorList factors={factors} />
          ) : (
            <p className="muted">{text.noFactors}</p>
          )
        }
      </Loaded>
    </Card>
  );
}
