// Which drivers a package may need. A bundle turns off those that its robot and tasks never reach, and so loses them.

/** Several legs. */
export const HAS_LOOPS: boolean = true;

/** A task that frees a coordinate or leaves a joint to spare. */
export const HAS_FREEDOM: boolean = true;

/** A leg with a closed form or third-order steps, and a task that holds the full pose. */
export const HAS_SHORTCUTS: boolean = true;

/** Parts that a bundle keeps only when asked to. */
export const HAS_CLEARANCE: boolean = true;
export const HAS_VELOCITIES: boolean = true;
