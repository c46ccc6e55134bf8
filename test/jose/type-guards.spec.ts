import { describe, expect, it } from '@jest/globals';
import * as jose from '../../src/jose/index.js';
import { cognitoAccess, cognitoId, entraAccess, entraId } from './claims.js';

const guards = [
  'isIDToken',
  'isAccessToken',
  'isCognitoIDToken',
  'isCognitoAccessToken',
  'isEntraIDToken',
  'isEntraAccessToken',
  'isRefreshToken',
  'isUserRole',
  'hasPlanClaims',
] as const;

describe('type guards', () => {
  it.each<[string, unknown, string[]]>([
    ['a Cognito ID token', cognitoId(), ['isIDToken', 'isCognitoIDToken']],
    ['a Cognito access token', cognitoAccess(), ['isAccessToken', 'isCognitoAccessToken']],
    ['an Entra ID token', entraId(), ['isIDToken', 'isEntraIDToken']],
    ['an Entra access token', entraAccess('1.0'), ['isAccessToken', 'isEntraAccessToken']],
    [
      'an Entra app-only token',
      { ...entraAccess(), scp: undefined },
      ['isAccessToken', 'isEntraAccessToken'],
    ],
    ["another issuer's token_use", cognitoAccess('https://auth.example.com'), ['isAccessToken']],
    ['a refresh token', { token: 'a', expires_in: 60 }, ['isRefreshToken']],
    ['a role', 'viewer', ['isUserRole']],
    [
      'plan claims',
      { user_role: null, plan: null, features: {}, created_at: '2026-01-01' },
      ['hasPlanClaims'],
    ],
    ['a token without exp', { ...cognitoId(), exp: undefined }, []],
    ['null', null, []],
    ['a list', [], []],
  ])('classify %s', (_name, value, expected) => {
    expect(guards.filter((guard) => jose[guard](value))).toEqual(expected);
  });
});
