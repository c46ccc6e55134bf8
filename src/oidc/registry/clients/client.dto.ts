import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  BooleanField,
  ChoiceField,
  IntegerField,
  matching,
  TextField,
} from '../../../http/index.js';
import { CAPABILITIES } from '../../capabilities.js';
import { ChoicesField, isAudience, ListField } from '../fields.js';
import { AllowedAttributesField, CustomClaimsField } from './claim-fields.js';
import {
  AddressesField,
  AddressField,
  ClientIdField,
  ClientSecretField,
  KeySetField,
  ScopeField,
} from './client-fields.js';

const GRANT_TYPES = ['authorization_code', 'refresh_token', 'client_credentials'];
const TEN_YEARS = 315_360_000;
const { enabledJWA: jwa, clientAuthMethods, responseTypes } = CAPABILITIES;

/** Any setting may be left out, and `null` brings back its default. */
const ANY = { nullable: true };
type Optional<Value> = Value | null;
type Text = Optional<string>;
type List = Optional<string[]>;
type Flag = Optional<boolean>;

const OneOf = (choices: readonly string[]) => ChoiceField(choices, ANY);

class ClientFields {
  @TextField(200, ANY) client_name?: Text;
  @AddressField(ANY) client_uri?: Text;
  @AddressField(ANY) logo_uri?: Text;
  @AddressField(ANY) policy_uri?: Text;
  @AddressField(ANY) tos_uri?: Text;
  @ListField(matching(/^\S{3,254}$/), 'email addresses', ANY) contacts?: List;
  @TextField(200, ANY) software_id?: Text;
  @TextField(200, ANY) software_version?: Text;

  @OneOf(['web', 'native']) application_type?: Text;
  @ChoicesField(GRANT_TYPES, ANY) grant_types?: List;
  @ChoicesField(responseTypes, ANY) response_types?: List;
  @ChoicesField(['query', 'fragment', 'form_post'], ANY) response_modes?: List;
  @OneOf(['public']) subject_type?: Text;
  @AddressesField(ANY) redirect_uris?: List;
  @AddressField(ANY) initiate_login_uri?: Text;
  @ScopeField(ANY) scope?: Text;
  @IntegerField(0, TEN_YEARS, ANY) default_max_age?: Optional<number>;
  @BooleanField(ANY) require_auth_time?: Flag;

  @AddressesField(ANY) post_logout_redirect_uris?: List;
  @AddressField(ANY) backchannel_logout_uri?: Text;
  @BooleanField(ANY) backchannel_logout_session_required?: Flag;

  @OneOf(clientAuthMethods) token_endpoint_auth_method?: Text;
  @OneOf(jwa.clientAuthSigningAlgValues) token_endpoint_auth_signing_alg?: Text;
  @KeySetField(ANY) jwks?: Optional<object>;
  @AddressField(ANY) jwks_uri?: Text;

  @OneOf(jwa.idTokenSigningAlgValues) id_token_signed_response_alg?: Text;
  @OneOf(jwa.idTokenEncryptionAlgValues) id_token_encrypted_response_alg?: Text;
  @OneOf(jwa.idTokenEncryptionEncValues) id_token_encrypted_response_enc?: Text;
  @OneOf(jwa.userinfoSigningAlgValues) userinfo_signed_response_alg?: Text;
  @OneOf(jwa.userinfoEncryptionAlgValues) userinfo_encrypted_response_alg?: Text;
  @OneOf(jwa.userinfoEncryptionEncValues) userinfo_encrypted_response_enc?: Text;
  @OneOf(jwa.requestObjectSigningAlgValues) request_object_signing_alg?: Text;
  @OneOf(jwa.requestObjectEncryptionAlgValues) request_object_encryption_alg?: Text;
  @OneOf(jwa.requestObjectEncryptionEncValues) request_object_encryption_enc?: Text;
  @BooleanField(ANY) require_signed_request_object?: Flag;
  @BooleanField(ANY) require_pushed_authorization_requests?: Flag;
  @BooleanField(ANY) dpop_bound_access_tokens?: Flag;

  @BooleanField({ ...ANY, description: 'Users see no consent page' }) first_party?: Flag;
  @ListField(isAudience, 'identifiers of APIs', ANY) audiences?: List;
  @BooleanField(ANY) oidc_conformant?: Flag;
  @AllowedAttributesField(ANY) allowed_attributes?: List;
  @CustomClaimsField(ANY) custom_claims?: Optional<object>;
}

export class ClientEdit extends ClientFields {
  @ClientSecretField({ optional: true, description: 'For an app that has a secret already' })
  client_secret?: string;
}

export class ClientCreation extends ClientEdit {
  @ClientIdField({ optional: true, description: 'Generated if left out' }) client_id?: string;
}

export class ClientRecord extends ClientFields {
  @ApiProperty() client_id!: string;
  @ApiProperty({ description: 'Seconds since 1970' }) client_id_issued_at!: number;
  @ApiPropertyOptional({ description: 'Only in the answer that sets it' }) client_secret?: string;

  @ApiPropertyOptional({ description: '0, meaning never, if the client has a secret' })
  client_secret_expires_at?: number;
}
