// The least gap between links, at closed postures.
import { largest } from '../../numeric/linear.js';
import { clearanceOf } from '../../reference/clearance.js';
import type { Findings } from '../findings.js';
import type { Posture } from '../postures.js';
import type { Subject } from '../subject.js';

/** Thin links leave the least gap to neighbours, and thick ones to links that are further apart. */
const LINK_RADII = [0.02, 0.08];

export function checkClearance(subject: Subject, closed: Posture[], findings: Findings): void {
  const { reference, plan } = subject;
  if (!subject.has('clearance')) return;
  closed.forEach(({ q }, i) => {
    const linkRadius = LINK_RADII[i % LINK_RADII.length] * plan.analysis.size;
    const legs = reference.ends.map((_, end) => reference.linkEnds(q, end));
    findings.compare('clearance', '', {
      actual: [subject.solver({ linkRadius }).clearance(q)],
      expected: [clearanceOf(legs, linkRadius)],
      scale: () => subject.reach + largest(legs.flat(2)),
    });
  });
}
