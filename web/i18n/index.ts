export { useCommonText } from './common';
export { codeOf, useErrorText, type Wording } from './errors';
export { useFormat } from './format';
export {
  chooseLanguage,
  type Language,
  LANGUAGES,
  languageOptions,
  translations,
  useLanguage,
  useNameOrder,
  useLocale,
} from './language';
