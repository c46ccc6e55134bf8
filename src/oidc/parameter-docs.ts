import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiQuery } from '@nestjs/swagger';
import { TakesForm } from '../http/index.js';

/** Names and descriptions, for the OpenAPI document only: the engine checks the values. */
type Parameters = Record<string, string>;

const CLIENT_PROOF = {
  client_id: 'Unless it is in the Authorization header',
  client_secret: 'For client_secret_post',
  client_assertion: 'For private_key_jwt and client_secret_jwt',
  client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
};

const ACCESS = {
  scope: 'Scopes, separated by spaces',
  audience: 'The identifier of the API that the access token is for',
  resource: 'Another name for audience (RFC 8707)',
};

const REQUEST = {
  client_id: 'The client that asks',
  response_type: 'code',
  response_mode: 'How the answer travels to redirect_uri',
  redirect_uri: 'One that the client has registered',
  ...ACCESS,
  state: 'Comes back with the answer',
  nonce: 'Comes back in the ID token',
  code_challenge: 'PKCE (RFC 7636)',
  code_challenge_method: 'S256',
  prompt: 'none, login, consent or select_account',
  max_age: 'The oldest sign-in that will do, in seconds',
  login_hint: 'The address that the user is likely to sign in with',
  id_token_hint: 'An ID token of the user who is expected',
  ui_locales: 'Languages for the pages, best first',
  device: 'A name for the device that will hold the refresh token',
  dpop_jkt: 'The thumbprint of the key that the code is bound to (RFC 9449)',
  request: 'These parameters as a signed JWT (RFC 9101)',
};

export const AUTHORIZATION = { ...REQUEST, request_uri: 'The answer to a pushed request' };

export const PUSHED_REQUEST = { ...CLIENT_PROOF, ...REQUEST };

export const TOKEN_REQUEST = {
  grant_type: 'authorization_code, refresh_token or client_credentials',
  code: 'For authorization_code',
  redirect_uri: 'The one that the code was sent to',
  code_verifier: 'PKCE (RFC 7636)',
  refresh_token: 'For refresh_token',
  ...ACCESS,
  ...CLIENT_PROOF,
};

export const ABOUT_TOKEN = {
  token: 'An access token or a refresh token',
  token_type_hint: 'access_token or refresh_token',
  ...CLIENT_PROOF,
};

export const USERINFO = { access_token: 'Unless it is in the Authorization header' };

export const LOGOUT = {
  id_token_hint: "An ID token from this browser's sign-in; without it the user is asked",
  client_id: 'The client that asks',
  post_logout_redirect_uri: 'One that the client has registered',
  state: 'Comes back with the answer',
  ui_locales: 'Languages for the pages, best first',
};

export const AUTH0_LOGOUT = { ...LOGOUT, returnTo: 'Another name for post_logout_redirect_uri' };

export const LOGOUT_ANSWER = {
  xsrf: "The form's hidden field",
  logout: 'Any value signs out; without one the user stays signed in',
};

export const InQuery = (parameters: Parameters) =>
  applyDecorators(
    ...Object.entries(parameters).map(([name, description]) =>
      ApiQuery({ name, description, type: String, required: false }),
    ),
  );

export function InForm(parameters: Parameters) {
  const properties = Object.fromEntries(
    Object.entries(parameters).map(([name, description]) => [
      name,
      { type: 'string', description },
    ]),
  );
  return applyDecorators(TakesForm(), ApiBody({ schema: { type: 'object', properties } }));
}
