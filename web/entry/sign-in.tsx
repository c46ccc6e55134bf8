import { Redirect } from 'wouter';
import { Form, PasswordField, SubmitButton, TextField, useSubmit } from '../components';
import { auth, useAuth } from '../lib/auth';

export function SignIn() {
  const submission = useSubmit(({ text }) =>
    auth.signIn({ usernameOrEmail: text('usernameOrEmail'), password: text('password') }),
  );
  if (useAuth().user) return <Redirect to="/" replace />;
  return (
    <Form submission={submission}>
      <TextField
        name="usernameOrEmail"
        label="Email or username"
        autoComplete="username"
        required
      />
      <PasswordField name="password" label="Password" autoComplete="current-password" required />
      <SubmitButton>Sign in</SubmitButton>
    </Form>
  );
}
