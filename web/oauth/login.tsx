import { Route, Switch } from 'wouter';
import { needsSecondFactor } from '../../src/client';
import { Alert, Form, SubmitButton, useSubmit } from '../components';
import { ForgotPassword } from '../entry/forgot-password';
import { SignInSteps } from '../entry/sign-in';
import { SignUpSteps } from '../entry/sign-up';
import { useAuth } from '../lib/auth';
import { FactorRequired } from '../mfa/factor-required';
import { useText } from './messages';
import type { Decide, LoginStep } from './steps';

interface LoginProps extends LoginStep {
  /** Someone has signed in since the page opened, and the request still wants a sign-in. */
  hasTried: boolean;
  decide: Decide;
}

/** The ordinary ways in, nested under the request's address so that their links stay within it. */
export function Login({ client, loginHint, again, fresh, hasTried, decide }: LoginProps) {
  const text = useText();
  const state = useAuth();
  const { user } = state;
  const cancellation = useSubmit(() => decide(false));
  const why = hasTried ? text.otherAccount : text.again;
  const notice = again && user && (
    <Alert tone={hasTried ? 'warning' : 'brand'}>{why(client.name)}</Alert>
  );

  if (needsSecondFactor(state) && !fresh) return <FactorRequired />;
  return (
    <Switch>
      <Route path="/sign-up" component={SignUpSteps} />
      <Route path="/forgot-password" component={ForgotPassword} />
      <Route>
        <SignInSteps
          lead={text.toContinue(client.name)}
          hint={loginHint ?? user?.email ?? user?.username ?? undefined}
          notice={notice}
          fresh={fresh}
        >
          <Form submission={cancellation}>
            <SubmitButton variant="link">{text.cancel}</SubmitButton>
          </Form>
        </SignInSteps>
      </Route>
    </Switch>
  );
}
