import { Table } from '../../components';
import { useFormat } from '../../i18n';
import { useText } from './messages';

export type Bucket = { at: string; signIns: number; failures: number };

const TOP = 8;
const HEIGHT = 132;
const MOST_LABELS = 4;

/** The least round number from `value` up whose half is whole too. */
function ceilingOf(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value / 2, 1)));
  return Math.max(Math.ceil(value / 2 / unit), 1) * unit * 2;
}

/** Widths are percentages, so it fits any screen without scaling its text. */
export function Chart({ buckets, byDay }: { buckets: Bucket[]; byDay: boolean }) {
  const text = useText();
  const { custom, number, time } = useFormat();
  const labelOf = byDay ? custom({ month: 'short', day: 'numeric', timeZone: 'UTC' }) : time;
  const series = ['signIns', 'failures'] as const;
  const totalOf = (name: (typeof series)[number], within = buckets) =>
    number(within.reduce((sum, bucket) => sum + bucket[name], 0));
  const summaryOf = (within: Bucket[]) =>
    series.map((name) => `${text[name]} ${totalOf(name, within)}`).join(', ');
  const ceiling = ceilingOf(
    Math.max(...buckets.flatMap((bucket) => series.map((name) => bucket[name]))),
  );
  const yOf = (count: number) => TOP + HEIGHT * (1 - count / ceiling);
  const across = (slots: number) => `${(slots * 100) / buckets.length}%`;
  const barWidth = 0.72 / series.length;
  const labelEvery = Math.ceil(buckets.length / MOST_LABELS);

  return (
    <>
      <div className="legend">
        {series.map((name) => (
          <p key={name} className={name}>
            {text[name]}
            <strong>{totalOf(name)}</strong>
          </p>
        ))}
        {byDay && <small>{text.utcDays}</small>}
      </div>
      <svg
        className="chart"
        height={TOP + HEIGHT + 24}
        role="img"
        aria-label={`${text.chart}: ${summaryOf(buckets)}`}
      >
        {[0, ceiling / 2, ceiling].map((count) => (
          <g key={count}>
            <line x2="100%" y1={yOf(count)} y2={yOf(count)} />
            <text x={-8} y={yOf(count) + 4} textAnchor="end">
              {number(count)}
            </text>
          </g>
        ))}
        {buckets.map((bucket, slot) => (
          <g key={bucket.at}>
            <title>{`${labelOf(bucket.at)}: ${summaryOf([bucket])}`}</title>
            <rect className="slot" x={across(slot)} y={TOP} width={across(1)} height={HEIGHT} />
            {series.map((name, place) => (
              <rect
                key={name}
                className={name}
                rx={2}
                x={across(slot + 0.16 + place * barWidth)}
                y={yOf(bucket[name])}
                width={across(barWidth * 0.9)}
                height={yOf(0) - yOf(bucket[name])}
              />
            ))}
            {slot % labelEvery === Math.floor((labelEvery - 1) / 2) && (
              <text x={across(slot + 0.5)} y={yOf(0) + 20} textAnchor="middle">
                {labelOf(bucket.at)}
              </text>
            )}
          </g>
        ))}
      </svg>
      <details className="chart-numbers">
        <summary>{text.asTable}</summary>
        <Table
          label={text.chart}
          rows={buckets}
          rowKey={({ at }) => at}
          columns={[
            { header: text.time, cell: ({ at }) => labelOf(at) },
            ...series.map((name) => ({
              header: text[name],
              cell: (bucket: Bucket) => number(bucket[name]),
            })),
          ]}
        />
      </details>
    </>
  );
}
