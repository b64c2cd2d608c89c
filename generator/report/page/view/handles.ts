// Grips on the target. They are buttons over the picture, so they work by mouse, touch and keyboard alike.
import { Vector2, type Vector3 } from 'three';
import { placementOf } from '../../../kinematics/placement.js';
import { ARROWS, element } from '../dom.js';
import { size } from '../given.js';
import type { Session } from '../session.js';
import { ARROW } from './figure.js';
import { axisOf, originOf, shifted } from './parts.js';
import type { Stage } from './stage.js';

interface Grip {
  name: string;
  /** The pose coordinates that it changes, and the arrow at whose point it sits. */
  coordinates: number[];
  axis?: number;
}

const GRIPS: Grip[] = [
  { name: 'Turn', coordinates: [5], axis: 0 },
  { name: 'Tilt', coordinates: [3, 4], axis: 2 },
  { name: 'Move', coordinates: [0, 1, 2] },
];

const KEY_PIXELS = 8;
/** A drag is followed in pieces this long, so that its linear model holds. */
const PIECE_PIXELS = 10;

function pointOf({ axis }: Grip, pose: number[]): Vector3 {
  const frame = placementOf(pose);
  return axis === undefined ? originOf(frame) : shifted(originOf(frame), axisOf(frame, axis), ARROW);
}

const settable = (grip: Grip, { steering }: Session): number[] =>
  grip.coordinates.filter((i) => steering.roles[i] === 'set');

/** The least change of the pose that moves the grip across the screen by `shift`, as far as it can go that way. */
function dragged(stage: Stage, grip: Grip, coordinates: number[], from: number[], shift: Vector2): number[] {
  const pose = [...from];
  const pieces = Math.ceil(shift.length() / PIECE_PIXELS);
  const unit = grip.axis === undefined ? size : 1;
  for (let piece = 0; piece < pieces; piece++) {
    const here = stage.project(pointOf(grip, pose));
    if (!here) break;
    const rates = coordinates.map((i) => {
      const there = stage.project(pointOf(grip, pose.with(i, pose[i] + 1e-4 * unit))) ?? here;
      return there.clone().sub(here).divideScalar(1e-4);
    });
    const sum = (term: (rate: Vector2) => number) => rates.reduce((total, rate) => total + term(rate), 0);
    const damping = 25 + 1e-3 * sum((rate) => rate.lengthSq());
    const [xx, xy, yy] = [
      sum(({ x }) => x * x) + damping,
      sum(({ x, y }) => x * y),
      sum(({ y }) => y * y) + damping,
    ];
    const pull = new Vector2(yy * shift.x - xy * shift.y, xx * shift.y - xy * shift.x).divideScalar(
      pieces * (xx * yy - xy * xy),
    );
    coordinates.forEach((coordinate, i) => (pose[coordinate] += unit * rates[i].dot(pull)));
  }
  return pose;
}

/** Adds the grips, and returns what puts them in their places. */
export function addHandles(overlay: HTMLElement, stage: Stage, session: Session): () => void {
  const nodes = GRIPS.map((grip) => {
    const label = `${grip.name} the target: drag, or use the arrow keys`;
    const node = element('button', {
      type: 'button',
      class: `grip ${grip.name.toLowerCase()}`,
      'aria-label': label,
      title: label,
    });
    const drag = (shift: Vector2) =>
      session.moveTarget(dragged(stage, grip, settable(grip, session), session.target, shift));
    const last = new Vector2();
    node.addEventListener('pointerdown', ({ pointerId, clientX, clientY }) => {
      node.setPointerCapture(pointerId);
      last.set(clientX, clientY);
    });
    node.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
      if (!node.hasPointerCapture(pointerId)) return;
      drag(new Vector2(clientX, clientY).sub(last));
      last.set(clientX, clientY);
    });
    node.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey) return;
      event.preventDefault();
      drag(new Vector2(...arrow).multiplyScalar(KEY_PIXELS));
    });
    return overlay.appendChild(node);
  });
  return () =>
    GRIPS.forEach((grip, i) => {
      const place = settable(grip, session).length > 0 && stage.project(pointOf(grip, session.target));
      nodes[i].hidden = !place;
      // A target that has left the picture keeps its grip at the edge.
      if (place)
        pin(
          nodes[i],
          place.clamp(new Vector2(12, 12), new Vector2(overlay.clientWidth - 12, overlay.clientHeight - 12)),
        );
    });
}

export function pin(node: HTMLElement, { x, y }: Vector2): void {
  Object.assign(node.style, { left: `${x}px`, top: `${y}px` });
}
