import { Check, Copy } from 'lucide-react';
import { type ReactNode, type RefObject, useId, useRef, useState } from 'react';
import { useCommonText } from '../i18n';
import { Button, type ButtonProps } from './button';

interface CopyButtonProps extends ButtonProps {
  value: string;
  shownIn: RefObject<HTMLElement | null>;
}

export function CopyButton({ value, shownIn, ...button }: CopyButtonProps) {
  const text = useCommonText();
  const [isCopied, setCopied] = useState(false);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      setCopied(true);
    } catch {
      // Plain HTTP has no clipboard, so the text is made ready for the keyboard instead.
      if (shownIn.current) getSelection()?.selectAllChildren(shownIn.current);
    }
  }

  return (
    <Button
      {...button}
      icon={isCopied ? Check : Copy}
      aria-live="polite"
      onClick={() => void copy()}
      onBlur={() => setCopied(false)}
    >
      {isCopied ? text.copied : text.copy}
    </Button>
  );
}

/** Shows the value, or its children in the value's place. */
export function Copyable(props: { label: string; value: string; children?: ReactNode }) {
  const id = useId();
  const ref = useRef<HTMLElement>(null);
  return (
    <div className="copyable" role="group" aria-labelledby={id}>
      <small id={id}>{props.label}</small>
      <code ref={ref}>{props.children ?? props.value}</code>
      <CopyButton size="small" value={props.value} shownIn={ref} />
    </div>
  );
}
