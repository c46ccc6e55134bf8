import { createContext, type ReactNode, useContext } from 'react';
import { Button, type ButtonProps } from './button';
import { Alert } from './surfaces';
import type { Submission } from './use-submit';

export const SubmissionContext = createContext<Submission | null>(null);

/** Its fields show their own errors. It posts, so a password could never land in the address. */
export function Form({ submission, children }: { submission: Submission; children: ReactNode }) {
  return (
    <form className="form" method="post" noValidate onSubmit={submission.onSubmit}>
      {submission.error && <Alert tone="danger">{submission.error}</Alert>}
      <SubmissionContext value={submission}>{children}</SubmissionContext>
    </form>
  );
}

export function SubmitButton(props: ButtonProps) {
  const busy = useContext(SubmissionContext)?.busy;
  return <Button type="submit" variant="primary" busy={busy} {...props} />;
}
