export { type FormatName, FORMATS } from './exporting/formats.js';
export { UserExportService } from './exporting/user-export.service.js';
export type { ImportSummary } from './importing/import-summary.js';
export { type ImportOptions, UserImportService } from './importing/user-import.service.js';
export { roleNamed } from './rows/cell-values.js';
export { Columns, FIELD_NAMES } from './rows/columns.js';
export { TransferModule } from './transfer.module.js';
