// One quantity as a slider, and as a number to type.
import { element, setText } from '../dom.js';
import { digitsOf, type DisplayUnit, measure } from '../units.js';

/** A field for a number in the unit. `change` gets metres or radians. */
export function numberField(
  label: string,
  unit: DisplayUnit,
  change: (value: number) => void,
): HTMLInputElement {
  const field = element('input', { type: 'number', step: 'any', 'aria-label': label });
  field.addEventListener('change', () => {
    if (Number.isFinite(field.valueAsNumber)) change(field.valueAsNumber / unit.scale);
  });
  return field;
}

export class Slider {
  readonly row: HTMLElement;
  private readonly range: HTMLInputElement;
  private readonly field: HTMLInputElement;
  private readonly remark = element('span', { class: 'remark' });
  private written = '';

  constructor(
    id: string,
    label: string,
    private readonly unit: DisplayUnit,
    change: (value: number) => void,
  ) {
    const changed = (value: number) => {
      this.written = '';
      change(value);
    };
    this.range = element('input', { type: 'range', id, step: 'any' });
    this.range.addEventListener('input', () => changed(this.range.valueAsNumber / unit.scale));
    this.field = numberField(`${label}, as a number`, unit, changed);
    this.field.addEventListener('blur', () => (this.field.value = this.written || this.field.value));
    const track = element('span', { class: 'track' }, this.range, this.remark);
    this.row = element(
      'div',
      { class: 'slider' },
      element('label', { for: id, title: label }, label),
      track,
      this.field,
      element('span', { class: 'unit' }, unit.symbol),
    );
  }

  /** With a remark on why, the user cannot set it. */
  show(value: number, [least, most]: readonly number[], remark = ''): void {
    const { range, field, unit } = this;
    range.min = String(least * unit.scale);
    range.max = String(most * unit.scale);
    range.value = String(value * unit.scale);
    range.setAttribute('aria-valuetext', measure(value, unit));
    range.disabled = field.disabled = remark !== '';
    setText(this.remark, remark);
    // Only a new value replaces what the user may be typing.
    const text = digitsOf(value, unit);
    if (text !== this.written) field.value = this.written = text;
  }
}
