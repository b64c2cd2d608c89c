/** A name, the rows for `drawLeg`, and the number of signs: 2 to its power is the textbook count of solutions. */
export type Structure = [name: string, rows: string, signCount: number];

const WRIST = 'R(?,?,?) R(?,0,0) R(?,0,?)';
const FIRST = 'R(0,0,0)';
const SLIDE = 'P(0,0,0)';

const positioning: Structure[] = [
  ['UP', `${FIRST} R(90,0,0) P(90,0,0)`, 2],
  ['UP with offsets', `${FIRST} R(?,0,?) P(?,?,?)`, 2],
  ['RU', `${FIRST} R(?,?,?) R(?,0,?)`, 2],
  ['PU', `${SLIDE} R(?,?,?) R(?,0,?)`, 2],
  ['3R with axes 2 and 3 parallel', `${FIRST} R(?,?,?) R(0,?,?)`, 2],
  ['3R with axes 2 and 3 opposed', `${FIRST} R(90,?,0) R(180,?,0)`, 2],
  ['3R with axes 1 and 2 meeting', `${FIRST} R(?,0,?) R(?,?,?)`, 2],
  ['3R with axes 1 and 2 parallel', `${FIRST} R(0,?,?) R(?,?,?)`, 2],
  ['PPP', `${SLIDE} P(?,?,?) P(?,?,?)`, 0],
  ['RPP', `${FIRST} P(?,?,?) P(?,?,?)`, 1],
  ['PRP', `${SLIDE} R(?,?,?) P(?,?,?)`, 1],
  ['PPR', `${SLIDE} P(?,?,?) R(?,?,?)`, 1],
  ['RRP with the slide across axis 2', `${FIRST} R(?,?,?) P(90,?,?)`, 2],
  ['RRP with parallel axes', `${FIRST} R(0,?,?) P(?,?,?)`, 1],
  ['PRR with parallel axes', `${SLIDE} R(?,?,?) R(0,?,?)`, 1],
  ['PRR with the slide across axis 2', `${SLIDE} R(90,?,?) R(?,?,?)`, 2],
  ['RPR with the slide across axis 1', `${FIRST} P(90,?,?) R(?,?,?)`, 2],
  ['RPR with a cylindrical joint that meets axis 3', `${FIRST} P(0,0,?) R(?,0,?)`, 2],
];

export const STRUCTURES: Structure[] = [
  ...positioning.map(([name, rows, signs]): Structure => [
    `wrist after ${name}`,
    `${rows} ${WRIST}`,
    signs + 1,
  ]),
  ['SPU', `${FIRST} R(90,0,0) R(90,0,0) P(?,0,?) R(90,0,0) R(90,0,0)`, 3],
  ['wrist at the base of a 3R', `${FIRST} R(?,0,0) R(?,0,?) R(?,?,?) R(0,?,?) R(?,?,?)`, 3],
  ['spherical joint in the middle', `${FIRST} R(0,?,?) R(?,?,?) R(?,0,0) R(?,0,?) R(?,?,?)`, 3],
  ['UCU', `${FIRST} R(90,0,0) R(90,0,0) P(0,0,0) R(90,0,0) R(90,0,0)`, 3],
  ['UCU with the slide reversed', `${FIRST} R(90,0,0) R(90,0,0) P(180,0,?) R(90,0,0) R(90,0,0)`, 3],
  ['wrist at the base with a slide in it', `${FIRST} R(?,0,0) P(?,0,?) R(0,0,?) R(?,?,?) R(0,?,?)`, 2],
  ['UR type', `${FIRST} R(90,0,0) R(0,?,0) R(0,?,?) R(90,0,?) R(-90,0,?)`, 3],
  ['three parallel axes, oblique', `${FIRST} R(?,?,?) R(0,?,?) R(0,?,?) R(?,?,?) R(?,0,?)`, 3],
  ['three parallel axes, reversed', `${FIRST} R(?,0,?) R(?,?,?) R(0,?,?) R(0,?,?) R(?,?,?)`, 3],
  ['three slides among three turns', `${FIRST} P(?,?,?) R(?,?,?) P(?,?,?) R(?,?,?) P(?,?,?)`, 1],
  ['planar RRR', `${FIRST} R(0,?,?) R(0,?,?)`, 1],
  ['planar RPR', `${FIRST} P(90,?,0) R(90,?,?)`, 1],
  ['planar PRR', `${SLIDE} R(90,?,?) R(0,?,?)`, 1],
  ['planar RRP', `${FIRST} R(0,?,?) P(90,?,?)`, 1],
  ['planar PRP', `${SLIDE} R(90,?,?) P(90,?,?)`, 0],
  ['planar PPR', `${SLIDE} P(?,?,90) R(90,?,?)`, 0],
  ['planar RR', `${FIRST} R(0,?,?)`, 0],
  ['PRRR', `${SLIDE} R(0,?,?) R(0,?,?) R(0,?,?)`, 1],
  ['SCARA', `${FIRST} R(0,?,?) P(180,?,?) R(0,0,?)`, 1],
  ['spherical RRR', `${FIRST} R(?,0,0) R(?,0,0)`, 1],
  ['spherical RR', `${FIRST} R(?,0,0)`, 0],
  ['skew RRR', `${FIRST} R(?,?,?) R(?,?,?)`, 1],
  ['one turn', FIRST, 0],
  ['one slide', SLIDE, 0],
  ['RUU', `${FIRST} R(0,?,0) R(90,0,0) R(0,?,0) R(90,0,0)`, 2],
  ['PUU', `${SLIDE} R(0,0,0) R(90,0,0) R(0,?,0) R(90,0,0)`, 2],
  ['UPU', `${FIRST} R(90,0,0) P(90,0,0) R(90,0,0) R(90,0,0)`, 2],
  ['RPS', `${FIRST} P(90,0,0) R(0,0,0) R(90,0,0) R(90,0,0)`, 2],
  ['three vertical and two level axes', `${FIRST} R(0,?,0) R(0,?,0) R(90,0,0) R(0,?,0)`, 2],
];
