import { settings } from '../lib/settings';

const { name, logo } = settings.brand;

export const Brand = () => (
  <span className="brand">
    {logo ? (
      <img src={logo} alt="" />
    ) : (
      <span className="brand-mark" data-initial={[...name][0]} aria-hidden />
    )}
    <span className="brand-name">{name}</span>
  </span>
);
