import { times } from './support.js';

export const clientId = 'our-client';
export const pool = { region: 'eu-west-1', userPoolId: 'eu-west-1_AbCdEf123', clientId };
export const ORIGINAL = `https://cognito-idp.eu-west-1.amazonaws.com/${pool.userPoolId}`;
export const UPDATED = `https://issuer-cognito-idp.eu-west-1.amazonaws.com/${pool.userPoolId}`;
export const OURS = '11111111-aaaa-4aaa-8aaa-111111111111';
export const THEIRS = '22222222-bbbb-4bbb-8bbb-222222222222';

export const cognitoId = (iss = ORIGINAL) => ({
  ...times(),
  iss,
  sub: 'user-1',
  token_use: 'id',
  aud: clientId,
});

export const cognitoAccess = (iss = ORIGINAL) => ({
  ...times(),
  iss,
  sub: 'user-1',
  token_use: 'access',
  client_id: clientId,
});

export const entraId = (ver = '2.0', tid = OURS) => ({
  ...times(),
  ver,
  tid,
  iss:
    ver === '1.0'
      ? `https://sts.windows.net/${tid}/`
      : `https://login.microsoftonline.com/${tid}/v2.0`,
  sub: 'pairwise',
  oid: 'user-1',
  aud: clientId,
});

export const entraAccess = (ver = '2.0', tid = OURS) => ({
  ...entraId(ver, tid),
  scp: 'read',
  ...(ver === '1.0' ? { appid: 'caller', aud: `api://${clientId}` } : { azp: 'caller' }),
});
