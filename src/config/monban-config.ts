import type { Settings } from './settings.schema.js';

type Auth = Settings['auth'];

/** The checked settings, with every default filled in and durations in seconds. Inject it by class. */
export abstract class MonbanConfig {
  abstract readonly production: boolean;
  /** Whether Monban runs inside a host app rather than as a server of its own. */
  abstract readonly hosted: boolean;
  abstract readonly port: number;
  abstract readonly host: string;
  abstract readonly publicUrl: string;
  abstract readonly basePath: string;
  /** `publicUrl` and `basePath` together: the `iss` of tokens and the start of every link. */
  abstract readonly issuer: string;
  abstract readonly dataDir: string;
  abstract readonly database: Settings['database'];
  abstract readonly admin: Settings['admin'];
  abstract readonly auth: Auth & {
    secret: string;
    jwt: Auth['jwt'] & { audience: string };
    cookie: Auth['cookie'] & { path: string };
  };
  abstract readonly plans: Settings['plans'];
  abstract readonly federation: Settings['federation'];
  abstract readonly smtp: Settings['smtp'];
  abstract readonly mail: Settings['mail'];
  abstract readonly brand: Settings['brand'];
  abstract readonly ui: Settings['ui'];
  abstract readonly audit: Settings['audit'];
  abstract readonly housekeeping: Settings['housekeeping'];
  abstract readonly trustProxy: Settings['trustProxy'];
  abstract readonly cors: Settings['cors'];
  abstract readonly rateLimit: Settings['rateLimit'];
  abstract readonly metrics: Settings['metrics'];
  abstract readonly log: Settings['log'];
}
