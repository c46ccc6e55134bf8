import { translations } from '../i18n';

export const useText = translations({
  en: {
    skip: 'Skip to content',
    navigation: 'Main',
    menu: 'Menu',
    account: 'Account',
    administration: 'Administration',
    userMenu: (name: string) => `Account menu: ${name}`,
    switchTenant: (name: string) => `Switch tenant: ${name}`,
    tenants: 'Your tenants',
    noTenant: 'No tenant',
    licenses: 'Licences',
    suspended: (name: string) =>
      `${name} is suspended. Contact its administrator, or switch to another tenant.`,
    withoutTenant: 'You are not in a tenant. Ask an administrator for an invitation.',
    unreachable: 'We cannot reach the server. This page will continue as soon as it answers.',
    ending: 'Your session is about to end',
    endingIdle: 'You have been away for a while, and will soon be signed out.',
    endingForGood: 'It has reached its time limit. Finish what you are doing, then sign in again.',
    stay: 'Stay signed in',
    crashed: 'This page could not be shown',
    reload: 'Reload the page',
  },
  ja: {
    skip: '本文へ移動',
    navigation: 'メイン',
    menu: 'メニュー',
    account: 'アカウント',
    administration: '管理',
    userMenu: (name) => `アカウントメニュー: ${name}`,
    switchTenant: (name) => `テナントを切り替え: ${name}`,
    tenants: '所属テナント',
    noTenant: 'テナントなし',
    licenses: 'ライセンス',
    suspended: (name) =>
      `${name} は停止されています。管理者に問い合わせるか、別のテナントに切り替えてください。`,
    withoutTenant: 'テナントに所属していません。管理者に招待を依頼してください。',
    unreachable: 'サーバーに接続できません。接続でき次第、自動的に再開します。',
    ending: 'まもなくセッションが終了します',
    endingIdle: 'しばらく操作がないため、まもなくログアウトします。',
    endingForGood:
      'セッションの有効期限が近づいています。作業を終えてから、もう一度ログインしてください。',
    stay: 'ログインを継続',
    crashed: 'ページを表示できませんでした',
    reload: 'ページを再読み込み',
  },
});
