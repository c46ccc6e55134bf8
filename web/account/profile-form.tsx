import { useState } from 'react';
import { Form, SelectField, SubmitButton, TextField, toast, useSubmit } from '../components';
import { languageOptions, useCommonText, useLanguage, useNameOrder } from '../i18n';
import { auth, useIdentity } from '../lib/auth';
import { useText } from './messages';

type Name =
  'displayName' | 'username' | 'firstName' | 'lastName' | 'phoneNumber' | 'locale' | 'timezone';

const zonesWith = (own: string) =>
  [...new Set(['UTC', own, ...Intl.supportedValuesOf('timeZone')])].map((value) => ({
    value,
    label: value.replaceAll('_', ' '),
  }));

/** A component, so that it speaks the language that has just been saved. */
const Saved = () => useText().saved;

export function ProfileForm() {
  const { user } = useIdentity();
  const text = useText();
  const common = useCommonText();
  const language = useLanguage();
  const nameOrder = useNameOrder();
  // Only what was edited is sent, so a change made elsewhere in the meantime is kept.
  const [edits, setEdits] = useState<Partial<Record<Name, string>>>({});
  const bind = (name: Name) => ({
    name,
    value: edits[name] ?? user[name] ?? '',
    onChange: ({ target }: { target: { value: string } }) =>
      setEdits({ ...edits, [name]: target.value }),
  });
  const submission = useSubmit(async () => {
    const changes = Object.entries(edits).map(([name, value]) => [
      name,
      value.trim() || (name === 'displayName' ? '' : null),
    ]);
    await auth.request('PATCH', '/users/me', Object.fromEntries(changes));
    await auth.reload();
    setEdits({});
    toast(<Saved />);
  });

  return (
    <Form submission={submission}>
      <div className="form-grid">
        <TextField {...bind('displayName')} label={text.displayName} autoComplete="name" required />
        <TextField
          {...bind('username')}
          label={text.username}
          hint={text.usernameHint}
          autoComplete="off"
          autoCapitalize="none"
          optional
        />
        {nameOrder.map((name) => (
          <TextField
            key={name}
            {...bind(name)}
            label={text[name]}
            autoComplete={name === 'firstName' ? 'given-name' : 'family-name'}
            optional
          />
        ))}
        <SelectField
          {...bind('locale')}
          label={common.language}
          options={languageOptions(user.locale, language)}
        />
        <SelectField
          {...bind('timezone')}
          label={text.timezone}
          options={zonesWith(user.timezone)}
        />
        <TextField
          {...bind('phoneNumber')}
          label={text.phoneNumber}
          type="tel"
          autoComplete="tel"
          optional
        />
      </div>
      <div className="form-actions">
        <SubmitButton>{common.save}</SubmitButton>
      </div>
    </Form>
  );
}
