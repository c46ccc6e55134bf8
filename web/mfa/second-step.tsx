import { Hourglass, LifeBuoy } from 'lucide-react';
import { useState } from 'react';
import type { Challenge, Enrolled } from '../../src/client';
import { Button } from '../components';
import { Panel } from '../entry/panel';
import { codeOf } from '../i18n';
import { setChallenge } from './challenge';
import { FirstFactor } from './first-factor';
import { useText } from './messages';
import { RecoveryCodes } from './recovery-codes';
import { ShowFactor } from './show-factor';

export interface StepProps extends Challenge {
  /** Makes a call with the token, and leaves the step if the token turns out to be dead. */
  whileAlive: <T>(call: Promise<T>) => Promise<T>;
  onPassed: (enrolled?: Enrolled) => void;
  onCancel: () => void;
}

const close = () => setChallenge(undefined);

/** Stays after the sign-in until new recovery codes are saved, since the page behind it moves on. */
export function SecondStep({ challenge }: { challenge: Challenge }) {
  const text = useText();
  const [hasExpired, setExpired] = useState(false);
  const [codes, setCodes] = useState<string[]>();

  if (codes) {
    return (
      <Panel icon={LifeBuoy} title={text.saveCodes}>
        <RecoveryCodes codes={codes} onDone={close} />
      </Panel>
    );
  }
  if (hasExpired) {
    return (
      <Panel icon={Hourglass} title={text.expired} lead={text.expiredLead}>
        <Button variant="primary" onClick={close}>
          {text.startAgain}
        </Button>
      </Panel>
    );
  }
  const Step = challenge.enrol ? FirstFactor : ShowFactor;
  return (
    <Step
      {...challenge}
      whileAlive={(call) =>
        call.catch((error: unknown) => {
          if (codeOf(error) === 'mfa_expired') setExpired(true);
          throw error;
        })
      }
      onPassed={({ recoveryCodes } = {}) => (recoveryCodes ? setCodes(recoveryCodes) : close())}
      onCancel={close}
    />
  );
}
