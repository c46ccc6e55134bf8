/** The members that the pages read by name. The settings form reaches the others through its table. */
export interface Client {
  client_id: string;
  client_id_issued_at: number;
  client_name?: string;
  client_secret?: string;
  client_secret_expires_at?: number;
  application_type: 'web' | 'native';
  grant_types: string[];
  token_endpoint_auth_method: string;
  first_party: boolean;
  [setting: string]: unknown;
}

const PUBLIC = { token_endpoint_auth_method: 'none' };

/** What each kind of app is registered with. */
export const KINDS = {
  server: {},
  browser: PUBLIC,
  native: { ...PUBLIC, application_type: 'native' },
  machine: { grant_types: ['client_credentials'] },
};
export type Kind = keyof typeof KINDS;

export function kindOf(client: Client): Kind {
  if (!client.grant_types.includes('authorization_code')) return 'machine';
  if (client.application_type === 'native') return 'native';
  return client.token_endpoint_auth_method === 'none' ? 'browser' : 'server';
}

export const nameOf = ({ client_name, client_id }: Client) => client_name ?? client_id;

/** A client's `:` and `@` stay as they are, since the router would not decode them. */
export const pathOf = (clientId: string) =>
  `/admin/clients/${clientId.replace(/[^:@]+/g, encodeURIComponent)}`;
