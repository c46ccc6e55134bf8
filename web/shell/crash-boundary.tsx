import { CloudAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button, Empty } from '../components';
import { useText } from './messages';

function Crashed() {
  const text = useText();
  const reload = <Button onClick={() => location.reload()}>{text.reload}</Button>;
  return (
    <div role="alert">
      <Empty icon={CloudAlert} title={text.crashed} action={reload} />
    </div>
  );
}

/** Mostly for a script that a tab asks for after an upgrade has replaced it. */
export class CrashBoundary extends Component<{ children: ReactNode }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError = () => ({ hasCrashed: true });

  override render() {
    return this.state.hasCrashed ? <Crashed /> : this.props.children;
  }
}
