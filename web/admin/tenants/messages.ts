import { translations } from '../../i18n';

export const useText = translations({
  en: {
    description: 'The organisations that use your product.', empty: 'No tenants yet', create: 'Create tenant', wasCreated: 'Tenant created.',
    name: 'Name', slug: 'Slug', slugHelp: 'Up to 63 letters, digits or hyphens, with no hyphen at either end.', plan: 'Plan', seats: 'Seats',
    settings: 'Settings', general: 'General', allowance: 'Limits and features',
    allowanceHelp: 'Whatever you leave unset follows the plan.', askSystemAdmin: 'A system admin can change these.',
    limits: { maxUsers: 'Seats', apiRateLimit: 'API requests a minute', maxStorageGb: 'Storage (GB)' },
    wholeNumber: (least: number) => `Enter a whole number from ${least} to 1,000,000,000.`,
    byPlan: 'As in the plan', on: 'On', off: 'Off', newFeature: 'Turn on another feature',
    availability: 'Availability',
    suspend: 'Suspend', suspendHelp: (name: string) => `Members cannot work in ${name} until it is resumed.`,
    resume: 'Resume', resumeHelp: (name: string) => `Members can work in ${name} again.`,
    delete: 'Delete tenant', deleteHelp: (name: string) => `${name} will be deleted, with its invitations and licences. Members keep their accounts. This cannot be undone.`, deleted: 'Tenant deleted.',
  },
  ja: {
    description: 'サービスを利用している組織を管理します。', empty: 'テナントはまだありません', create: 'テナントを作成', wasCreated: 'テナントを作成しました。',
    name: '名前', slug: 'スラッグ', slugHelp: '英数字とハイフンで 63 文字以内。先頭と末尾にハイフンは使えません。', plan: 'プラン', seats: '席数',
    settings: '設定', general: '基本情報', allowance: '上限と機能',
    allowanceHelp: '指定しない項目はプランに従います。', askSystemAdmin: 'システム管理者が変更できます。',
    limits: { maxUsers: '席数', apiRateLimit: 'API リクエスト数（毎分）', maxStorageGb: 'ストレージ（GB）' },
    wholeNumber: (least) => `${least}〜1,000,000,000 の整数を入力してください。`,
    byPlan: 'プランに従う', on: 'オン', off: 'オフ', newFeature: 'ほかの機能をオンにする',
    availability: '停止と削除',
    suspend: '停止する', suspendHelp: (name) => `再開するまで、メンバーは ${name} を利用できません。`,
    resume: '再開する', resumeHelp: (name) => `メンバーが再び ${name} を利用できるようになります。`,
    delete: 'テナントを削除', deleteHelp: (name) => `${name} を招待やライセンスとともに削除します。メンバーのアカウントは残ります。元に戻せません。`, deleted: 'テナントを削除しました。',
  },
});
