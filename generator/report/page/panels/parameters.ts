import { byId, element } from '../dom.js';
import { mechanism, size } from '../given.js';
import type { Session } from '../session.js';
import { DEGREES, LENGTH, PLAIN } from '../units.js';
import { Slider } from './slider.js';
import { attempt } from './task.js';

export function mountParameters(session: Session): void {
  const alert = element('p', { class: 'alert', role: 'alert' });
  const sliders = mechanism.parameters.map(({ name, value, dimension }, i) => {
    const unit = { length: LENGTH, angle: DEGREES, none: PLAIN }[dimension];
    const half =
      dimension === 'angle' ? Math.PI / 4 : Math.abs(value) / 2 || (dimension === 'length' ? size / 10 : 1);
    const slider = new Slider(`parameter-${i + 1}`, name, unit, (wanted) => {
      attempt(alert, () => session.configure({ parameters: { ...session.parameters, [name]: wanted } }));
      session.moveTarget(session.target);
    });
    session.watch(() => slider.show(session.parameters[name], [value - half, value + half]));
    return slider.row;
  });
  byId('parameters').append(...sliders, alert);
  byId('parameters').hidden = sliders.length === 0;
}
