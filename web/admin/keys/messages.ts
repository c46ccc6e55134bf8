import { translations } from '../../i18n';

export const useText = translations({
  en: {
    description: 'The keys that sign and verify access tokens.',
    empty: 'No keys yet',
    key: 'Key',
    fromFile: 'From the key file',
    forRequests: 'For encrypted requests',
    decrypting: 'Decrypting',
    since: 'Signing since',
    until: 'Verifies until',
    statuses: {
      active: 'Signing',
      next: 'Next',
      retired: 'Retired',
      expired: 'Expired',
      withdrawn: 'Withdrawn',
    },
    rotate: 'Rotate keys',
    rotateHelp: 'The next keys start signing, and the current ones retire. Nobody is signed out.',
    rotated: 'Keys rotated.',
    withdraw: 'Withdraw',
    withdrawHelp: (kid: string) =>
      `Do this if the key ${kid} has leaked. Its tokens stop working at once, and users get new ones without signing in again. This cannot be undone.`,
    withdrawn: 'Key withdrawn.',
    keyFile: 'These keys come from a key file. Change that file to replace them.',
  },
  ja: {
    description: 'アクセストークンの署名と検証に使う鍵です。',
    empty: '鍵はまだありません',
    key: '鍵',
    fromFile: '鍵ファイル',
    forRequests: '暗号化リクエスト用',
    decrypting: '復号に使用中',
    since: '署名開始',
    until: '検証期限',
    statuses: {
      active: '署名中',
      next: '待機中',
      retired: '検証のみ',
      expired: '期限切れ',
      withdrawn: '失効',
    },
    rotate: '鍵をローテーション',
    rotateHelp: '待機中の鍵で署名を始め、現在の鍵は検証のみに使います。誰もログアウトされません。',
    rotated: '鍵をローテーションしました。',
    withdraw: '失効させる',
    withdrawHelp: (kid) =>
      `鍵 ${kid} が漏えいした場合に行います。この鍵のトークンは直ちに無効になり、ユーザーには再ログインなしで新しいトークンが発行されます。元に戻せません。`,
    withdrawn: '鍵を失効させました。',
    keyFile: '鍵ファイルの鍵を使用しています。入れ替えるにはファイルを変更してください。',
  },
});
