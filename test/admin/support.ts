import { newEmail, PASSWORD, succeeded, useMonban } from '../support/index.js';

/** A server for the enclosing `describe`, with its system admin signed in as `root`. */
export function useAdministration(settings = {}) {
  const monban = useMonban(settings);
  beforeAll(async () => {
    monban.root = await monban.admin();
  });
  return monban;
}

export const createUser = ({ root }, fields = {}) =>
  succeeded(root.post('/admin/users', { email: newEmail(), password: PASSWORD, ...fields }));

export const editTenant = ({ root }, tenantId, edit) =>
  succeeded(root.patch(`/admin/tenants/${tenantId}`, edit));

export const invite = (admin, email = newEmail(), more = {}) =>
  admin.post(`/admin/tenants/${admin.tenantId}/invitations`, { email, ...more });

/** An invitation, with the token from its mail. */
export async function invited({ inbox }, admin, email = newEmail(), more = {}) {
  const invitation = await succeeded(invite(admin, email, more));
  return { ...invitation, token: (await inbox.next(email)).token };
}

export const itemsOf = async (client, path) => (await succeeded(client.get(path))).items;

/** The fields that a 400 names. */
export async function wrongFields(pending) {
  const { status, body } = await pending;
  return status === 400 ? body.errors.map(({ field }) => field) : status;
}
