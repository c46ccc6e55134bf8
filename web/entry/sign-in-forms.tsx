import { Link } from 'wouter';
import { EmailField, Form, PasswordField, SubmitButton, TextField, useSubmit } from '../components';
import { codeOf, useCommonText } from '../i18n';
import { auth } from '../lib/auth';
import { type Sent, sentOrWaiting } from './code-form';
import { useText } from './messages';
import { useEntryLink } from './returning';

/** What a first form can lead to, short of being signed in. */
export type Step =
  | { name: 'code'; email: string; sent: Sent }
  | { name: 'prove-address'; email: string; password: string; sent: Sent };

interface FormProps {
  /** What was typed as the address or username. It carries over from one form to the other. */
  typed: { value: string; onChange: (event: { target: { value: string } }) => void };
  onStep: (step: Step) => void;
}

export function PasswordForm({ typed, onStep }: FormProps) {
  const text = useText();
  const common = useCommonText();
  const linkTo = useEntryLink();
  const submission = useSubmit(
    async (values) => {
      const [usernameOrEmail, password] = [typed.value, values.text('password')];
      try {
        await auth.signIn({ usernameOrEmail, password });
      } catch (error) {
        if (codeOf(error) !== 'email_not_verified' || !usernameOrEmail.includes('@')) throw error;
        const sent = await sentOrWaiting(auth.requestCode(usernameOrEmail, 'EMAIL_VERIFICATION'));
        onStep({ name: 'prove-address', email: usernameOrEmail, password, sent });
      }
    },
    { codes: { invalid_credentials: text.wrongCredentials } },
  );
  return (
    <Form submission={submission}>
      <TextField
        name="usernameOrEmail"
        label={text.identifier}
        autoComplete="username"
        autoCapitalize="none"
        spellCheck={false}
        required
        autoFocus
        {...typed}
      />
      <PasswordField
        name="password"
        label={common.password}
        autoComplete="current-password"
        required
      />
      <Link href={linkTo('/forgot-password')} className="aside">
        {text.forgot}
      </Link>
      <SubmitButton>{text.signIn}</SubmitButton>
    </Form>
  );
}

export function CodeRequestForm({ typed, onStep }: FormProps) {
  const text = useText();
  const email = typed.value;
  const submission = useSubmit(async () =>
    onStep({ name: 'code', email, sent: await sentOrWaiting(auth.requestCode(email)) }),
  );
  return (
    <Form submission={submission}>
      <EmailField autoFocus {...typed} />
      <SubmitButton>{text.sendCode}</SubmitButton>
    </Form>
  );
}
