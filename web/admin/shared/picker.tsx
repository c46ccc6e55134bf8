import { useQuery } from '@tanstack/react-query';
import { type KeyboardEvent, useId, useState } from 'react';
import { FieldProblem, TextField, type Values } from '../../components';
import { useCommonText, useErrorText } from '../../i18n';
import { auth, type Tenant, type User } from '../../lib/auth';
import { useSettled, withQuery } from './api';
import { useAdminText } from './messages';
import type { Page } from './types';

export type Kind = 'users' | 'tenants';

export const choiceOf = (item: User | Tenant) =>
  'userId' in item
    ? { id: item.userId, name: item.displayName, note: item.email }
    : { id: item.tenantId, name: item.tenantName, note: item.slug };

interface PickerProps {
  kind: Kind;
  label: string;
  name: string;
  optional?: boolean;
  /** The name of a choice that was made elsewhere, such as in the page's address. */
  shown?: string;
  onChoose?: (id: string) => void;
}

/** The id that a picker holds. Text that was typed without choosing anything is refused. */
export function pickedIn({ text }: Values, name: string, sentence: string, optional = false) {
  const id = text(`${name}.id`);
  if (!id && (text(name) || !optional)) throw new FieldProblem(name, sentence);
  return id || undefined;
}

/** A combobox that finds a user or a tenant by name, so that nobody types an id. */
export function Picker({ kind, shown, onChoose, ...field }: PickerProps) {
  const text = useAdminText();
  const common = useCommonText();
  const words = useErrorText();
  const listId = useId();
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState<ReturnType<typeof choiceOf>>();
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const q = useSettled(typed);
  const url = withQuery(`/admin/${kind}`, { q, limit: '5' });
  const { data, error } = useQuery({
    queryKey: [url],
    queryFn: () => auth.request<Page<User | Tenant>>('GET', url),
    enabled: isOpen,
  });
  // Matches for earlier text are withheld, or a quick Enter would choose the wrong one.
  const choices = q === typed.trim() ? data?.items.map(choiceOf) : undefined;
  const isListed = isOpen && !!choices?.length;

  function choose(choice: typeof chosen, nowTyped = '') {
    setChosen(choice);
    setTyped(nowTyped);
    setOpen(!choice);
    setActive(0);
    onChoose?.(choice?.id ?? '');
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    const count = choices?.length || 1;
    if (event.key === 'ArrowDown' && !isOpen) setOpen(true);
    else if (event.key === 'ArrowDown') setActive((active + 1) % count);
    else if (event.key === 'ArrowUp') setActive((active + count - 1) % count);
    else if (event.key === 'Enter' && isListed) choose(choices[active]);
    else if (event.key === 'Escape' && isOpen) setOpen(false);
    else return;
    event.preventDefault();
  }

  return (
    <div className="picker">
      <TextField
        {...field}
        type="search"
        role="combobox"
        autoComplete="off"
        maxLength={254}
        placeholder={text.find}
        value={chosen?.name ?? shown ?? typed}
        aria-autocomplete="list"
        aria-expanded={isListed}
        aria-controls={listId}
        aria-activedescendant={isListed ? `${listId}-${active}` : undefined}
        onChange={({ target }) => choose(undefined, target.value)}
        onClick={() => setOpen(true)}
        onBlur={() => setOpen(false)}
        onKeyDown={onKeyDown}
      />
      <input type="hidden" hidden name={`${field.name}.id`} value={chosen?.id ?? ''} />
      {isListed && (
        <ul
          id={listId}
          className="choices"
          role="listbox"
          aria-label={field.label}
          onMouseDown={(event) => event.preventDefault()}
        >
          {choices.map((choice, index) => (
            <li
              key={choice.id}
              id={`${listId}-${index}`}
              className="lines"
              role="option"
              aria-selected={index === active}
              onClick={() => choose(choice)}
            >
              {choice.name}
              <small>{choice.note}</small>
            </li>
          ))}
        </ul>
      )}
      {isOpen && !isListed && (
        <p className="choices muted" role="status">
          {error ? words.sentence(error) : choices ? text.noMatch : common.loading}
        </p>
      )}
    </div>
  );
}
