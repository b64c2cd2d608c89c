# yaml-language-server: $schema=model.schema.json
# 3T1R robot with four RRRRR legs: three vertical axes, then two horizontal ones.
# The structure is from Kong and Gosselin 2007.
legsmith: 1
name: m1-four-rrrrr
units: { length: m, angle: deg }
parameters:
  rBase: 0.9
  rPlatform: 0.2
  link: 0.35
  rod: 0.5
legTypes:
  rrrrr:
    convention: mdh
    joints:
      - { type: R, actuated: true }
      - { type: R, a: link }
      - { type: R, a: link }
      - { type: R, alpha: 90 }
      - { type: R, a: rod }
legs:
  - type: rrrrr
    count: 4
    base: Rz(90*i) Tx(rBase)
    platform: Rz(90*i) Tx(rPlatform) Rx(90)
    # The elbows alternate. With all four to one side the robot is singular at home.
    home: ['119.333876*(-1)^i', '121.332249*(-1)^i', '119.333876*(-1)^i', 135.572996, -135.572996]
home: [0, 0, 0.35, 0, 0, 0]
