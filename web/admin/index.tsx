import { NotFound } from '../components';

/** Everything under `/admin`, for tenant admins and above. Its routes use whole paths: `/admin/users`. */
export default function Admin() {
  return <NotFound />;
}
