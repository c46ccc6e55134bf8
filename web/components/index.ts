export { Button } from './button';
export { Copyable, CopyButton } from './copy';
export { Confirm, Dialog } from './dialog';
export {
  CheckboxField,
  EmailField,
  PasswordField,
  SelectField,
  TextAreaField,
  TextField,
} from './fields';
export { Form, SubmitButton } from './form';
export {
  Alert,
  Avatar,
  Badge,
  Card,
  Facts,
  PageHeader,
  type Tone,
  usePageHeading,
} from './surfaces';
export { Empty, ErrorState, Loaded, Loading, NotFound } from './states';
export { type Column, Table } from './table';
export { toast, Toasts } from './toast';
export { FieldProblem, type Submission, useSubmit, type Values } from './use-submit';
