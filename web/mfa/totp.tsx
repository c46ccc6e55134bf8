import { Copyable, Form, SubmitButton, TextField, useSubmit } from '../components';
import { useText } from './messages';
import { QrCode } from './qr-code';

export interface TotpKey {
  secret: string;
  uri: string;
}

export function TotpField({ autoFocus = false }) {
  return (
    <TextField
      name="code"
      label={useText().appCode}
      className="control code"
      inputMode="numeric"
      autoComplete="one-time-code"
      placeholder="······"
      required
      autoFocus={autoFocus}
    />
  );
}

/** The field does not take the focus, or a phone's keyboard would cover the key. */
export function ConfirmTotp({
  secret,
  uri,
  confirm,
}: TotpKey & { confirm: (code: string) => Promise<unknown> }) {
  const text = useText();
  const submission = useSubmit((values) => confirm(values.text('code')), text.codeErrors);
  return (
    <Form submission={submission}>
      <p className="muted">{text.scan}</p>
      <QrCode value={uri} label={text.qrCode} />
      <Copyable label={text.key} value={secret}>
        {secret.match(/.{1,4}/g)?.join(' ')}
      </Copyable>
      <TotpField />
      <SubmitButton>{text.turnOn}</SubmitButton>
    </Form>
  );
}
