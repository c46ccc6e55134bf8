import { SelectField } from '../../components';
import { LANGUAGES, useCommonText, useLanguage } from '../../i18n';
import { optionsOf } from './messages';

/** Starts on the admin's own language. A locale that has no translation stays a choice. */
export function LanguageField({ locale }: { locale?: string }) {
  const own = useLanguage();
  const options = optionsOf({ ...(locale && { [locale]: locale }), ...LANGUAGES });
  return (
    <SelectField
      name="locale"
      label={useCommonText().language}
      options={options}
      defaultValue={locale ?? own}
    />
  );
}
