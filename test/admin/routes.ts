/** The administration routes, with the lowest kind of caller that the guard lets through. */
export const ADMIN_ROUTES = {
  'POST /admin/users/:id/logout-all': 'tenant admin',
};
