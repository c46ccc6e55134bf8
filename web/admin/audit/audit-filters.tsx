import { SlidersHorizontal, X } from 'lucide-react';
import { type ChangeEvent, type SyntheticEvent, useState } from 'react';
import { useSearchParams } from 'wouter';
import { Button, SelectField, TextField } from '../../components';
import { useCommonText, useFormat } from '../../i18n';
import { type Filters, useIsSystemAdmin } from '../shared/api';
import { DAY_FIELD, startOfDay } from '../shared/days';
import { optionsOf, useAdminText } from '../shared/messages';
import { useName } from '../shared/names';
import { type Kind, Picker } from '../shared/picker';
import { useEventNames } from './event-names';
import { useText } from './messages';

const LINKABLE = ['type', 'outcome', 'userId', 'actorId', 'tenantId', 'email', 'ip'];
const ALWAYS_SHOWN = ['type', 'outcome', 'userId'];

/** The API's filters, from the page's address, so that a search can be linked to. */
export function useAuditFilters(): Filters {
  const [params] = useSearchParams();
  const { timeZone } = useFormat();
  const moment = (name: string, daysLater: number) => {
    const day = params.get(name) ?? '';
    return /^\d{4}-\d\d-\d\d$/.test(day) && Date.parse(day)
      ? startOfDay(day, timeZone, daysLater)
      : undefined;
  };
  return {
    ...Object.fromEntries(LINKABLE.map((name) => [name, params.get(name) ?? undefined])),
    from: moment('from', 0),
    to: moment('to', 1),
  };
}

function useFilter(name: string) {
  const [params, setParams] = useSearchParams();
  const value = params.get(name) ?? '';
  function set(given: string) {
    if (given === value) return;
    const others = [...params].filter(([other]) => other !== name);
    setParams(given ? [...others, [name, given]] : others, { replace: true });
  }
  return [value, set] as const;
}

export function AuditFilters() {
  const text = useText();
  const admin = useAdminText();
  const common = useCommonText();
  const { types } = useEventNames();
  const isSystemAdmin = useIsSystemAdmin();
  const [params, setParams] = useSearchParams();
  const [showsAll, setShowsAll] = useState(
    [...params.keys()].some((name) => !ALWAYS_SHOWN.includes(name)),
  );
  // Clearing makes the fields anew, since they hold what was typed into them.
  const [clearings, setClearings] = useState(0);
  function clear() {
    setParams({}, { replace: true });
    setClearings(clearings + 1);
  }
  return (
    <div className="toolbar filters" role="search" key={clearings}>
      <ChoiceFilter name="type" label={text.event} labels={types} />
      <ChoiceFilter name="outcome" label={text.outcome} labels={text.outcomes} />
      <PickedFilter name="userId" label={admin.user} kind="users" />
      <div className="filter-buttons">
        <Button
          icon={SlidersHorizontal}
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        >
          {text.more}
        </Button>
        {params.size > 0 && (
          <Button
            variant="ghost"
            icon={X}
            aria-label={text.clear}
            title={text.clear}
            onClick={clear}
          />
        )}
      </div>
      {showsAll && (
        <>
          <PickedFilter name="actorId" label={text.actor} kind="users" />
          {isSystemAdmin && <PickedFilter name="tenantId" label={admin.tenant} kind="tenants" />}
          <DayFilter name="from" label={text.from} />
          <DayFilter name="to" label={text.to} />
          <TypedFilter name="email" label={common.email} />
          <TypedFilter name="ip" label={text.ip} />
        </>
      )}
    </div>
  );
}

type Field = { name: string; label: string };

function ChoiceFilter({ labels, ...field }: Field & { labels: Record<string, string> }) {
  const [value, set] = useFilter(field.name);
  const options = optionsOf({ '': useAdminText().all, ...labels });
  return (
    <SelectField
      {...field}
      options={options}
      value={value}
      onChange={({ target }) => set(target.value)}
    />
  );
}

function PickedFilter(field: Field & { kind: Kind }) {
  const [id, set] = useFilter(field.name);
  return <Picker {...field} shown={useName(field.kind, id)} onChoose={set} />;
}

function DayFilter(field: Field) {
  const [value, set] = useFilter(field.name);
  const onChange = ({ target }: ChangeEvent<HTMLInputElement>) =>
    target.validity.valid && set(target.value);
  return <TextField {...field} {...DAY_FIELD} defaultValue={value} onChange={onChange} />;
}

/** Only a whole value can match, so it applies on Enter or on leaving the field. */
function TypedFilter(field: Field) {
  const [value, set] = useFilter(field.name);
  const apply = ({ currentTarget }: SyntheticEvent<HTMLInputElement>) =>
    set(currentTarget.value.trim());
  return (
    <TextField
      {...field}
      placeholder={useText().whole}
      defaultValue={value}
      onBlur={apply}
      onKeyDown={(event) => event.key === 'Enter' && apply(event)}
    />
  );
}
