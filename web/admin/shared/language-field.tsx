import { SelectField } from '../../components';
import { languageOptions, useCommonText, useLanguage } from '../../i18n';

/** Starts on the admin's own language. A locale that has no translation stays a choice. */
export function LanguageField({ locale }: { locale?: string }) {
  const own = useLanguage();
  const chosen = locale ?? own;
  const options = languageOptions(chosen);
  if (!options.some(({ value }) => value === chosen))
    options.push({ value: chosen, label: chosen });
  return (
    <SelectField
      name="locale"
      label={useCommonText().language}
      options={options}
      defaultValue={chosen}
    />
  );
}
