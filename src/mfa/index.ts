export { CodeGuesses } from './challenges/code-guesses.js';
export { FactorResetService } from './factors/factor-reset.service.js';
export { FactorOverview } from './factors/factors.dto.js';
export { Factors, hasFactor } from './factors/factors.js';
export { MfaModule } from './mfa.module.js';
