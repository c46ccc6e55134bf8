import { translations } from '../../i18n';

export const useText = translations({
  en: {
    seats: (used: string, all: string) =>
      `${used} of ${all} seats taken by members. Pending invitations hold a seat too.`,
    current: 'Current members',
    empty: 'No members yet',
    emptyHelp: 'Invite someone to get started.',
    add: 'Add member',
    added: 'Member added.',
    changeRole: 'Change role',
    roleOf: (user: string, tenant: string) => `The role of ${user} in ${tenant}.`,
    remove: 'Remove',
    removeHelp: (user: string, tenant: string) =>
      `${user} will lose access to ${tenant}, and keep their account.`,
    removed: 'Member removed.',
    invitations: 'Pending invitations',
    noInvitations: 'No pending invitations',
    invite: 'Invite',
    send: 'Send invitation',
    sent: 'Invitation sent.',
    resend: 'Resend',
    resendHelp: (email: string) =>
      `${email} will get a new link. The earlier one will stop working.`,
    revokeHelp: (email: string) => `The link that was sent to ${email} will stop working.`,
    revoked: 'Invitation revoked.',
  },
  ja: {
    seats: (used, all) =>
      `${all} 席中 ${used} 席をメンバーが使用中です。招待中の人も 1 席を使います。`,
    current: '現在のメンバー',
    empty: 'メンバーはまだいません',
    emptyHelp: 'まずは招待を送りましょう。',
    add: 'メンバーを追加',
    added: 'メンバーを追加しました。',
    changeRole: 'ロールを変更',
    roleOf: (user, tenant) => `${tenant} での ${user} のロールです。`,
    remove: '外す',
    removeHelp: (user, tenant) =>
      `${user} は ${tenant} にアクセスできなくなります。アカウントは残ります。`,
    removed: 'メンバーを外しました。',
    invitations: '招待中',
    noInvitations: '招待中の人はいません',
    invite: '招待',
    send: '招待を送信',
    sent: '招待を送信しました。',
    resend: '再送',
    resendHelp: (email) => `${email} に新しいリンクを送ります。以前のリンクは使えなくなります。`,
    revokeHelp: (email) => `${email} に送ったリンクは使えなくなります。`,
    revoked: '招待を取り消しました。',
  },
});
