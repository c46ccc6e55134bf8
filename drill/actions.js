// What a user does, and what each answer adds to the ledger. An unanswered attempt may have gone
// either way, so a refusal of its retry is allowed exactly where a commit would explain it.
import { Device } from './device.js';

export const PASSWORD = 'a password for the drill';

const provesCommit = ({ isRetry, outcome }, refusal) => isRetry && outcome === refusal;

const newDevice = (site, account) => new Device(site, `${account.email} #${++account.signIns}`);

function revoke(account, devices) {
  account.revoked.push(...devices);
  account.devices = account.devices.filter((device) => !devices.includes(device));
}

export const accountOf = (email) => ({
  ...{ email, firstName: null, isActive: true, isVerified: false },
  ...{ devices: [], revoked: [], signIns: 0, edits: 0 },
});

export async function signUp(site, email) {
  const account = accountOf(email);
  const device = newDevice(site, account);
  const answer = await device.call('POST /auth/signup', { body: { email, password: PASSWORD } });
  if (provesCommit(answer, '409 email_taken')) await signIn(site, account);
  else if (site.ledger.expectSuccess(answer, email)) {
    account.userId = answer.body.user.userId;
    account.devices.push(device);
  }
  site.ledger.acknowledge(answer, 'user_created');
  site.ledger.accounts.push(account);
  return account;
}

export async function signIn(site, account) {
  const device = newDevice(site, account);
  const body = { email: account.email, password: PASSWORD };
  const answer = await device.call('POST /auth/login', { body });
  if (!site.ledger.expectSuccess(answer, account.email, 'lostWrite')) return;
  site.ledger.acknowledge(answer, 'login');
  account.userId = answer.body.user.userId;
  account.devices.push(device);
  return device;
}

export async function refresh({ ledger }, account, device, options) {
  const answer = await device.refresh(options);
  if (!ledger.expectSuccess(answer, device.name, 'signedOut')) return;
  ledger.acknowledge(answer, 'refresh');
  ledger.expectProfile(account, answer.body.user);
}

export async function readProfile({ ledger }, account, device, options) {
  const answer = await device.call('GET /users/me', options);
  if (ledger.expectSuccess(answer, device.name, 'signedOut')) {
    ledger.expectProfile(account, answer.body);
  }
}

export async function writeProfile(site, account, device) {
  // Read first, or this write would hide the loss of the one before it.
  await readProfile(site, account, device);
  const body = { firstName: `Edit ${++account.edits}` };
  const answer = await device.call('PATCH /users/me', { body });
  if (!site.ledger.expectSuccess(answer, device.name, 'signedOut')) return;
  site.ledger.acknowledge(answer, 'user_updated');
  account.firstName = body.firstName;
}

export async function logout(site, account, device) {
  const answer = await device.call('POST /auth/logout');
  if (!site.ledger.expectSuccess(answer, device.name)) return;
  site.ledger.acknowledge(answer, 'logout');
  revoke(account, [device]);
  await tryRevoked(site, device);
}

export async function logoutAll(site, account, device) {
  const answer = await device.call('POST /users/me/logout-all');
  const isDone = provesCommit(answer, '401 session_revoked');
  if (!isDone && !site.ledger.expectSuccess(answer, device.name, 'signedOut')) return;
  site.ledger.acknowledge(answer, 'logout_all');
  revoke(account, account.devices);
  await tryRevoked(site, device);
}

export async function deactivate(site, account, device) {
  const body = { isActive: false };
  const answer = await site.admin.call(`PATCH /admin/users/${account.userId}`, { body });
  if (!site.ledger.expectSuccess(answer, site.admin.name, 'signedOut')) return;
  site.ledger.acknowledge(answer, 'user_updated');
  account.isActive = false;
  revoke(account, account.devices);
  await tryRevoked(site, device);
}

export async function tryRevoked({ ledger, instances }, device) {
  for (const instance of instances) {
    ledger.expectRefusal(await device.call('GET /users/me', { instance }), device.name);
  }
  ledger.expectRefusal(await device.refresh(), device.name);
}

/** The address is proven first, because a sign-in by code would take an unproven account over. */
export async function requestCode(site, account) {
  const body = {
    email: account.email,
    purpose: account.isVerified ? 'LOGIN' : 'EMAIL_VERIFICATION',
  };
  const answer = await newDevice(site, account).call('POST /auth/otp/request', { body });
  const isDone = provesCommit(answer, '429 rate_limited');
  if (!isDone && !site.ledger.expectSuccess(answer, account.email)) return;
  site.ledger.acknowledge(answer, 'otp_requested');
  account.awaitedCode = body.purpose;
}

export async function enterCode(site, account) {
  const { email, awaitedCode: purpose } = account;
  const body = { email, purpose, otpCode: site.mailbox.codeFor(account) };
  if (purpose !== 'LOGIN') body.password = PASSWORD;
  const device = newDevice(site, account);
  const answer = await device.call('POST /auth/otp/verify', { body });
  account.awaitedCode = undefined;
  const isDone = provesCommit(answer, '401 otp_invalid');
  if (!isDone && !site.ledger.expectSuccess(answer, email, 'lostWrite')) return;
  site.ledger.acknowledge(answer, 'otp_verified');
  account.isVerified = true;
  account.hasSignedInByCode = purpose === 'LOGIN';
  if (device.sessionId) account.devices.push(device);

  const again = await newDevice(site, account).call('POST /auth/otp/verify', { body });
  site.ledger.expectRefusal(again, `${email}, with a spent code`);
}
