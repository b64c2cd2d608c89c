# yaml-language-server: $schema=model.schema.json
# An industrial arm whose spherical wrist has bends of 60 and 70 deg in place of right angles, as hollow wrists
# do. Its last axis stays between 10 and 130 deg from its fourth. The sizes are those of no particular robot.
legsmith: 1
name: oblique-wrist-arm
units: { length: m, angle: deg }
legTypes:
  arm:
    convention: mdh
    joints:
      - { type: R, d: 0.6, min: -170, max: 170, maxSpeed: 150 }
      - { type: R, alpha: 90, a: 0.2, min: -20, max: 160, maxSpeed: 150 }
      - { type: R, a: 0.8, min: -80, max: 150, maxSpeed: 150 }
      - { type: R, alpha: 90, a: 0.1, d: 0.9, min: -360, max: 360, maxSpeed: 360 }
      - { type: R, alpha: 60, min: -360, max: 360, maxSpeed: 360 }
      - { type: R, alpha: -70, d: 0.12, min: -360, max: 360, maxSpeed: 360 }
legs:
  - type: arm
    home: [0, 90, 0, 0, 90, 0] # the wrist is midway between its two singularities
