// Holds a value to its frozen form. Keys may be added, and numbers may differ by rounding.

/** As a fixture holds it: plain lists, twelve digits, infinities as text, and no paths of this machine. */
export const frozenText = (value, indent = 0) =>
  JSON.stringify(
    value,
    (key, entry) => {
      if (ArrayBuffer.isView(entry)) return Array.from(entry);
      if (key === 'file' && /[\\/]/.test(entry)) return entry.split(/[\\/]/).at(-1);
      if (typeof entry !== 'number') return entry;
      return Number.isFinite(entry) ? Number(entry.toPrecision(12)) : String(entry);
    },
    indent,
  );

/** A line for each place where `actual` departs from `frozen`. `tolerance(path)` is relative above 1. */
export function departures(actual, frozen, tolerance = () => 0) {
  const visit = (found, wanted, path) => {
    const fault = [`${path}: ${JSON.stringify(found)}, but released as ${JSON.stringify(wanted)}`];
    if (typeof wanted === 'number' && typeof found === 'number')
      return Math.abs(found - wanted) <= tolerance(path) * Math.max(1, Math.abs(wanted)) ? [] : fault;
    if (typeof wanted !== 'object' || wanted === null) return found === wanted ? [] : fault;
    if (typeof found !== 'object' || found === null) return fault;
    if (Array.isArray(wanted) && found.length !== wanted.length) return fault;
    return Object.keys(wanted).flatMap((key) => visit(found[key], wanted[key], `${path}/${key}`));
  };
  return visit(JSON.parse(frozenText(actual)), frozen, '');
}
