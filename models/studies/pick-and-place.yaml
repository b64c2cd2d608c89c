# yaml-language-server: $schema=study.schema.json
# Picks from a conveyor and places in two trays. The parts are round, so the turn about the vertical is free.
legsmith-study: 1
name: pick-and-place
units: { length: m, angle: deg }
task: 3T0*R
path:
  - [-0.15, -0.1, 0]
  - [-0.15, -0.1, 0.08]
  - [0.15, -0.1, 0.08]
  - [0.15, -0.1, 0]
  - [0.15, 0.1, 0.08]
  - [-0.15, 0.1, 0.08]
  - [-0.15, 0.1, 0]
enumerate:
  actuated: [1] # the motors stay on the base
  sizes:
    baseRadius: [0.2, 0.9]
    platformRadius: [0.08, 0.3]
    link: [0.1, 0.9]
placement:
  z: [0.2, 0.9] # the base is above the path
  turn: [-45, 45]
  toolTurn: [-180, 180] # counts only if the task is changed to 3T1R
constraints:
  maxCondition: 30
  linkRadius: 15 mm
  maxTravel: { actuated: 150, passive: 150, slider: 0.6 }
baseline: ../m2-four-ruu.yaml
search: { population: 36, generations: 48, designs: 12 }
