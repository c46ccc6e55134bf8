import { Accounts1797724800000 } from './1797724800000-accounts.js';
import { Mail1797728400000 } from './1797728400000-mail.js';
import { Codes1797732000000 } from './1797732000000-codes.js';
import { Administration1797735600000 } from './1797735600000-administration.js';
import { ApiUsage1797739200000 } from './1797739200000-api-usage.js';
import { Federation1797742800000 } from './1797742800000-federation.js';
import { OidcRegistry1797746400000 } from './1797746400000-oidc-registry.js';
import { OidcGrants1797750000000 } from './1797750000000-oidc-grants.js';
import { Predecessors1797753600000 } from './1797753600000-predecessors.js';
import { SecondFactors1797760800000 } from './1797760800000-second-factors.js';
import { Revocations1797762600000 } from './1797762600000-revocations.js';
import { AuditSeals1797764400000 } from './1797764400000-audit-seals.js';
import { TenantSearch1797771600000 } from './1797771600000-tenant-search.js';

/** Every migration, oldest first. A released one is never edited. */
export const MIGRATIONS = [
  Accounts1797724800000,
  Mail1797728400000,
  Codes1797732000000,
  Administration1797735600000,
  ApiUsage1797739200000,
  Federation1797742800000,
  OidcRegistry1797746400000,
  OidcGrants1797750000000,
  Predecessors1797753600000,
  SecondFactors1797760800000,
  Revocations1797762600000,
  AuditSeals1797764400000,
  TenantSearch1797771600000,
];
