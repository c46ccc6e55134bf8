import { ChevronLeft, ChevronRight, Search, SearchX } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Button, Empty, Loaded, Table } from '../../components';
import type { usePages } from './api';
import { useAdminText } from './messages';

type ListProps<Row> = Omit<ComponentProps<typeof Table<Row>>, 'rows'> & {
  pages: ReturnType<typeof usePages<Row>>;
};

/** A table of one page, with its loading, empty and error states and the way to other pages. */
export function List<Row>({ pages, empty, ...table }: ListProps<Row>) {
  const text = useAdminText();
  const { query, isFiltered, number, previous, next } = pages;
  const noMatch = <Empty icon={SearchX} title={text.noMatch} description={text.noMatchHelp} />;
  return (
    <div aria-busy={query.isPlaceholderData}>
      <Loaded query={query}>
        {({ items }) => <Table {...table} rows={items} empty={isFiltered ? noMatch : empty} />}
      </Loaded>
      {(previous ?? next) && (
        <div className="pager">
          <small role="status">{text.page(number)}</small>
          <Button size="small" icon={ChevronLeft} disabled={!previous} onClick={previous}>
            {text.previous}
          </Button>
          <Button
            size="small"
            icon={ChevronRight}
            disabled={!next}
            busy={!!next && query.isPlaceholderData}
            onClick={next}
          >
            {text.next}
          </Button>
        </div>
      )}
    </div>
  );
}

export const SearchBar = ({
  label,
  onChange,
}: {
  label: string;
  onChange: (typed: string) => void;
}) => (
  <div className="toolbar">
    <div className="search">
      <Search aria-hidden />
      <input
        type="search"
        className="control"
        maxLength={254}
        aria-label={label}
        placeholder={label}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  </div>
);
