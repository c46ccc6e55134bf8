import { settings } from '../lib/settings';

const { name, logo } = settings.brand;

export const Brand = () => (
  <span className="brand">
    {logo ? (
      <img src={logo} alt="" />
    ) : (
      <span className="brand-mark" aria-hidden>
        {[...name][0]}
      </span>
    )}
    <span className="brand-name">{name}</span>
  </span>
);
