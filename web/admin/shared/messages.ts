import { translations } from '../../i18n';

export const useAdminText = translations({
  en: {
    user: 'User', tenant: 'Tenant', role: 'Role', status: 'Status', created: 'Created', lastSignIn: 'Last sign-in', never: 'Never', all: 'All',
    active: 'Active', deactivated: 'Deactivated', unverified: 'Unconfirmed', features: 'Features', expires: 'Expires', expired: 'Expired',
    saved: 'Changes saved.', revoke: 'Revoke', previous: 'Previous', next: 'Next',
    page: (number: number) => `Page ${number}`,
    noMatch: 'Nothing matches',
    noMatchHelp: 'Try another search or filter.',
    search: { users: 'Search by address or name', tenants: 'Search by name or slug' },
    choose: 'Search, then choose from the list.',
    featureNames: 'Use up to 64 letters, digits or _ . : - for each name.',
    logoutAll: 'Sign out everywhere',
    logoutAllHelp: (name: string) => `${name} will be signed out on every device, and can sign in again.`,
    logoutTenantHelp: (name: string) => `${name} will be signed out of this tenant on every device, and can sign in again.`,
    loggedOut: 'Signed out on every device.',
    activity: 'View activity',
  },
  ja: {
    user: 'ユーザー', tenant: 'テナント', role: 'ロール', status: '状態', created: '作成日', lastSignIn: '最終ログイン', never: 'なし', all: 'すべて',
    active: '有効', deactivated: '無効', unverified: '未確認', features: '機能', expires: '有効期限', expired: '期限切れ',
    saved: '変更を保存しました。', revoke: '取り消す', previous: '前へ', next: '次へ',
    page: (number) => `${number} ページ`,
    noMatch: '該当するものがありません',
    noMatchHelp: '検索語や条件を変えてお試しください。',
    search: { users: 'アドレスまたは名前で検索', tenants: '名前またはスラッグで検索' },
    choose: '検索して一覧から選んでください。',
    featureNames: '名前は文字、数字、_ . : - を使い、64 文字以内で入力してください。',
    logoutAll: '全端末からログアウト',
    logoutAllHelp: (name) => `${name} をすべての端末からログアウトさせます。再ログインは可能です。`,
    logoutTenantHelp: (name) => `${name} をすべての端末でこのテナントからログアウトさせます。再ログインは可能です。`,
    loggedOut: 'すべての端末からログアウトさせました。',
    activity: '履歴を見る',
  },
});

export const optionsOf = (labels: Record<string, string>) => Object.entries(labels).map(([value, label]) => ({ value, label }));
