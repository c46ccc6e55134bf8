import { translations } from '../../i18n';

export const useText = translations({
  en: {
    description: 'Which users and tenants may use each application.',
    empty: 'No licences yet',
    emptyHelp: 'Grant one to a user, or to a whole tenant.',
    grant: 'Grant licence',
    granted: 'Licence granted.',
    holder: 'Holder',
    holderType: 'Held by',
    application: 'Application',
    exactId: 'The whole application ID',
    tier: 'Tier',
    featuresHelp: 'Separate names with commas.',
    lastDay: 'Last valid day',
    future: 'Choose a day that has not passed.',
    revokeHelp: (holder: string, application: string) =>
      `${holder} will lose this licence for ${application} at once.`,
    revoked: 'Licence revoked.',
  },
  ja: {
    description: '各アプリケーションを利用できるユーザーとテナントを管理します。',
    empty: 'ライセンスはまだありません',
    emptyHelp: 'ユーザーまたはテナント全体に付与できます。',
    grant: 'ライセンスを付与',
    granted: 'ライセンスを付与しました。',
    holder: '付与先',
    holderType: '付与先の種類',
    application: 'アプリケーション',
    exactId: 'アプリケーション ID（完全一致）',
    tier: 'ティア',
    featuresHelp: '複数の名前はカンマで区切ります。',
    lastDay: '最終有効日',
    future: '今日以降の日付を選んでください。',
    revokeHelp: (holder, application) =>
      `${holder} の ${application} のライセンスを直ちに取り消します。`,
    revoked: 'ライセンスを取り消しました。',
  },
});
