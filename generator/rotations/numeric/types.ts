/** An argument of numbers: an array or a typed array. Axes and directions may have any nonzero length. */
export type Numbers = ArrayLike<number>;

/** A rotation matrix as three rows, or a list of axes or vectors. */
export type Rows = readonly Numbers[];

export type Vector3 = [number, number, number];

/** Three rows. Rotations are active and act on column vectors. */
export type Matrix3 = [Vector3, Vector3, Vector3];

/** Scalar first. */
export type Quaternion = [w: number, x: number, y: number, z: number];

/** Picks one of two solutions. */
export type Branch = 1 | -1;

/** Where an angular velocity w is expressed: `dR = [w] R` in the fixed frame, `dR = R [w]` in the body's. */
export type VelocityFrame = 'fixed' | 'body';

/** Turns about moving axes, left to right: `XYZ` is `Rx Ry Rz`. */
export type EulerOrder =
  'XYZ' | 'XZY' | 'YXZ' | 'YZX' | 'ZXY' | 'ZYX' | 'XYX' | 'XZX' | 'YXY' | 'YZY' | 'ZXZ' | 'ZYZ';

/** Axes at the zero pose: vectors, or coordinate axes as letters such as `'ZXYX'`. */
export type Axes = Rows | string;
