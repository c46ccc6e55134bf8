import { useSyncExternalStore } from 'react';
import { useAuth } from '../lib/auth';
import { withStorage } from '../lib/storage';

export const LANGUAGES = { en: 'English', ja: '日本語' };
export type Language = keyof typeof LANGUAGES;

const KEY = 'monban.language';
const listeners = new Set<() => void>();

const languageOf = (tag: string | null) =>
  (Object.keys(LANGUAGES) as Language[]).find((language) => tag?.split('-')[0] === language);

let visitorLocale =
  [withStorage(() => localStorage.getItem(KEY)), ...navigator.languages].find(languageOf) ?? 'en';

/** The language to use while nobody is signed in. */
export function chooseLanguage(language: Language): void {
  visitorLocale = language;
  withStorage(() => localStorage.setItem(KEY, language));
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** The user's locale, or else the visitor's choice, or else the browser's. */
export function useLocale(): string {
  const visitor = useSyncExternalStore(subscribe, () => visitorLocale);
  return useAuth().user?.locale ?? visitor;
}

/** `locale` stands for its language, so that `en-GB` keeps its date format. */
export const languageOptions = (locale: string, language = languageOf(locale)) =>
  Object.entries(LANGUAGES).map(([tag, label]) => ({
    value: tag === language ? locale : tag,
    label,
  }));

export const useLanguage = (): Language => languageOf(useLocale()) ?? 'en';

/**
 * Makes the hook that gives an area its messages. The English ones set the type, so a missing
 * translation does not compile. A message with values is a function.
 *
 * @example
 * const useText = translations({ en: { hello: 'Hello' }, ja: { hello: 'こんにちは' } });
 */
export function translations<Messages>(
  all: { en: Messages } & Record<Exclude<Language, 'en'>, NoInfer<Messages>>,
) {
  return function useText(): Messages {
    return all[useLanguage()];
  };
}

export const useNameOrder = translations<('firstName' | 'lastName')[]>({
  en: ['firstName', 'lastName'],
  ja: ['lastName', 'firstName'],
});
