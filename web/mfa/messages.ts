import { translations } from '../i18n';
import { en } from './messages.en';
import { ja } from './messages.ja';

export const useText = translations({ en, ja });
