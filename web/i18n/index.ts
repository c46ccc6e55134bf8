export { useCommonText } from './common';
export { codeOf, useErrorText, type Wording } from './errors';
export { useFormat } from './format';
export {
  chooseLanguage,
  type Language,
  LANGUAGES,
  translations,
  useLanguage,
  useLocale,
} from './language';
