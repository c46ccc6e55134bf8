import { SelectField, TextAreaField, TextField, type Values } from '../../components';
import { wordsOf } from '../shared/api';
import { useText } from './messages';

export interface Api {
  id: string;
  identifier: string;
  name: string;
  scopes: string[];
  signingAlg: string;
}

const ALGORITHMS = ['RS', 'PS', 'ES']
  .flatMap((family) => ['256', '384', '512'].map((bits) => family + bits))
  .map((value) => ({ value, label: value }));

/** All that can be changed later. */
export const editOf = ({ text }: Values) => ({
  name: text('name'),
  scopes: wordsOf(text('scopes')),
  signingAlg: text('signingAlg'),
});

export function ApiFields({ api }: { api?: Api }) {
  const text = useText();
  return (
    <>
      <TextField
        name="name"
        label={text.name}
        defaultValue={api?.name}
        autoComplete="off"
        required
      />
      <TextField
        name="identifier"
        label={text.identifier}
        hint={text.identifierHelp}
        placeholder="https://api.example.com"
        defaultValue={api?.identifier}
        disabled={!!api}
        autoComplete="off"
        spellCheck={false}
        required
      />
      <TextAreaField
        name="scopes"
        label={text.scopes}
        hint={text.scopesHelp}
        defaultValue={api?.scopes.join('\n')}
        spellCheck={false}
        optional
      />
      <SelectField
        name="signingAlg"
        label={text.algorithm}
        defaultValue={api?.signingAlg}
        options={ALGORITHMS}
      />
    </>
  );
}
