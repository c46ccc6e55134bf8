import type { Wordings } from '../messages.js';

const ONCE = 'The code and the link last {{validFor}}, and using one uses up both.';
const FACTOR =
  '{{#isPasskey}}A passkey{{/isPasskey}}{{^isPasskey}}An authenticator app{{/isPasskey}}';
const NOT_YOU = 'If this was not you, change your password and contact your administrator at once.';

export const en: Wordings = {
  login: {
    subject: 'Your {{brand}} sign-in code',
    intro: 'Enter this code to sign in to {{brand}}. Do not share it with anyone.',
    action: 'Sign in',
    outro: `${ONCE} If you did not ask for them, you can ignore this mail.`,
  },
  verification: {
    subject: 'Confirm your email address for {{brand}}',
    intro: 'Enter this code to confirm that this address is yours.',
    action: 'Confirm your address',
    outro: `${ONCE} If you did not create an account, you can ignore this mail.`,
  },
  password_reset: {
    subject: 'Reset your {{brand}} password',
    intro: 'Enter this code to choose a new password. Do not share it with anyone.',
    action: 'Choose a new password',
    outro: `${ONCE} If you did not ask for them, your password stays as it is.`,
  },
  email_change: {
    subject: 'Confirm your new address for {{brand}}',
    intro: 'Enter this code to use this address for your {{brand}} account.',
    action: 'Confirm your new address',
    outro: `${ONCE} If you did not ask for them, you can ignore this mail.`,
  },
  account_setup: {
    subject: 'Set up your {{brand}} account',
    intro: 'An administrator has created a {{brand}} account for you.',
    action: 'Choose a password',
    outro: 'The link works once and lasts {{validFor}}.',
  },
  invitation: {
    subject: 'You are invited to {{tenantName}} on {{brand}}',
    intro: '{{inviterName}} has invited you to join {{tenantName}} on {{brand}}.',
    action: 'Accept the invitation',
    outro:
      'The invitation lasts {{validFor}}. If you were not expecting it, you can ignore this mail.',
  },
  email_changed: {
    subject: 'The address of your {{brand}} account has changed',
    intro: 'Your {{brand}} account now uses {{newEmail}} in place of this address.',
    outro: 'If you did not expect this, contact your administrator at once.',
  },
  already_registered: {
    subject: 'You already have a {{brand}} account',
    intro:
      'Someone tried to sign up with this address, which has an account already. If it was you, sign in or reset your password.',
    action: 'Sign in',
    outro: 'If it was not you, nothing has changed and you can ignore this mail.',
  },
  factor_added: {
    subject: 'A second factor was added to your {{brand}} account',
    intro: `${FACTOR} was added to your {{brand}} account.`,
    outro: NOT_YOU,
  },
  factor_removed: {
    subject: 'A second factor was removed from your {{brand}} account',
    intro: `${FACTOR} was removed from your {{brand}} account.`,
    outro: NOT_YOU,
  },
  factors_reset: {
    subject: 'The second factors of your {{brand}} account were reset',
    intro:
      'An administrator has removed the second factors and recovery codes of your {{brand}} account, and signed you out everywhere. Sign in and set up a new factor.',
    outro: 'If you did not ask for this, contact your administrator at once.',
  },
  recovery_codes_replaced: {
    subject: 'Your {{brand}} account has new recovery codes',
    intro: 'New recovery codes were made for your {{brand}} account. The old ones no longer work.',
    outro: NOT_YOU,
  },
};
