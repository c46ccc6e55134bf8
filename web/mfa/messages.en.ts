const WRONG_CODE = 'That code is wrong, or has been used already.';
const WRONG_PASSKEY = 'That passkey was not accepted. It may have been removed from the account.';
const NO_PASSKEYS = 'Passkeys cannot be used in this browser, or at this address.';

export const en = {
  secondStep: 'Confirm that it is you',
  leads: {
    passkey: 'Use your passkey to continue.',
    totp: 'Enter the code from your authenticator app.',
    recovery_code: 'Enter one of the recovery codes that you saved. Each works once.',
  },
  use: {
    passkey: 'Use a passkey',
    totp: 'Use your authenticator app',
    recovery_code: 'Use a recovery code',
  },
  appCode: 'Code from the app',
  recoveryCode: 'Recovery code',
  lostAll: 'If you have lost these too, an administrator can reset your second factors.',
  nothingUsable:
    'Your passkey cannot be used in this browser. Try another, or ask an administrator to reset your second factors.',
  expired: 'This step has expired',
  expiredLead: 'It took too long, there were too many tries, or your account has changed.',
  startAgain: 'Start again',
  signInWithPasskey: 'Sign in with a passkey',

  required: 'A second factor is required',
  requiredLead: (tenant: string) =>
    `Members of ${tenant} need one. Continue to use yours, or to set one up.`,
  firstFactor: 'Set up a second factor',
  firstFactorLead: 'Your organisation requires one. It takes about a minute.',

  title: 'Second factors',
  lead: 'With one, a stolen password or mailbox is not enough to get into your account.',
  on: 'On',
  off: 'Off',
  saved: 'Your second factors are updated.',
  withoutPassword: 'If you have no password, sign out and in again.',
  added: (date: string) => `Added ${date}`,
  lastUsed: (when: string) => `Last used ${when}`,
  neverUsed: 'Not used yet',
  remove: 'Remove',
  removeNamed: (name: string) => `Remove ${name}`,
  removeLead: 'You will no longer be able to sign in with it.',
  removeLastLead:
    'This is your last second factor. You will no longer be asked for one, and your recovery codes stop working.',
  removeRequiredLead:
    'This is your last second factor, and your tenant requires one. You will have to set up another.',

  app: 'Authenticator app',
  setUpApp: 'Set up an authenticator app',
  setUpAppLead:
    'You need an authenticator app or a password manager that makes one-time codes. From then on, signing in asks for its code.',
  scan: 'Scan this with your authenticator app, then enter the code that it shows.',
  qrCode: 'QR code for your authenticator app',
  key: 'Or enter this key',
  turnOn: 'Turn on',

  passkey: 'Passkey',
  addPasskey: 'Add a passkey',
  name: 'Name',
  nameHint: 'To tell it from your other passkeys.',

  recoveryCodes: 'Recovery codes',
  codesLeft: (count: number) => `${count} left`,
  saveCodes: 'Save your recovery codes',
  codesOnce:
    'Each gets you in once if you lose your phone or passkey. Keep them somewhere safe: they are not shown again.',
  download: 'Download',
  codesSaved: 'I have saved them',
  replace: 'Replace',
  newCodes: 'Replace recovery codes',
  newCodesLead: 'You get a new set, and the codes that you have now stop working.',

  codeErrors: { codes: { otp_invalid: WRONG_CODE }, fields: { code: WRONG_CODE } },
  passkeyErrors: {
    codes: {
      otp_invalid: WRONG_PASSKEY,
      passkey_cancelled: 'The passkey prompt was closed, or found no passkey. Try again.',
      passkey_exists: 'This device already has a passkey for your account.',
      passkey_unavailable: NO_PASSKEYS,
      passkeys_unavailable: NO_PASSKEYS,
    },
  },
  passkeySignInErrors: {
    invalid_credentials: WRONG_PASSKEY,
    bound_to_provider: 'Your account signs in through its provider first.',
  },
};
