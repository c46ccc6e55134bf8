import { translations } from '../../i18n';

export const useText = translations({
  en: {
    description: 'Who signed in, and who changed what.', empty: 'No events yet', download: 'Download CSV',
    chart: 'Sign-in activity', period: 'Period', periods: { day: '24 hours', week: '7 days', month: '30 days' }, signIns: 'Sign-ins', failures: 'Failures', utcDays: 'Days are in UTC.',
    asTable: 'Show as a table',
    event: 'Event', time: 'Time', outcome: 'Outcome', outcomes: { success: 'Succeeded', failure: 'Failed' }, reason: 'Reason', actor: 'Done by', ip: 'IP address', from: 'From', to: 'To',
    more: 'More filters', clear: 'Clear filters', whole: 'The whole value', badFilter: 'Enter a whole email address or IP address, and check the dates.',
    details: 'Details', browser: 'Browser', session: 'Session ID', request: 'Request ID',
  },
  ja: {
    description: 'ログインと変更の記録です。', empty: 'イベントはまだありません', download: 'CSV をダウンロード',
    chart: 'ログインの推移', period: '期間', periods: { day: '24 時間', week: '7 日間', month: '30 日間' }, signIns: 'ログイン', failures: '失敗', utcDays: '日付は UTC です。',
    asTable: '表で見る',
    event: 'イベント', time: '日時', outcome: '結果', outcomes: { success: '成功', failure: '失敗' }, reason: '理由', actor: '実行者', ip: 'IP アドレス', from: '開始日', to: '終了日',
    more: '詳細条件', clear: '条件をクリア', whole: '完全一致', badFilter: 'メールアドレスや IP アドレスは省略せずに入力し、日付を確認してください。',
    details: '詳細', browser: 'ブラウザー', session: 'セッション ID', request: 'リクエスト ID',
  },
});
