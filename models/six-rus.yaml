# yaml-language-server: $schema=model.schema.json
# 6-RUS robot: six cranks in three pairs, each joined to the platform by a rod.
legsmith: 1
name: six-rus
units: { length: m, angle: deg }
parameters:
  rBase: 0.4
  rPlatform: 0.3
  baseSpread: 12 # from the middle of a pair of legs to each crank
  platformSpread: 50 # and to each platform joint
  crank: 0.25
  rod: 0.65
legTypes:
  rus:
    convention: mdh
    joints:
      - { type: R, actuated: true, min: -75, max: 85 } # at 0 the crank points outwards
      - { type: R, a: crank }
      - { type: R, alpha: 90 }
      - { type: R, a: rod }
      - { type: R, alpha: 90 }
      - { type: R, alpha: 90 }
legs:
  - type: rus
    count: 3
    base: Rz(120*i - baseSpread) Tx(rBase) Rx(90)
    platform: Rz(120*i - platformSpread) Tx(rPlatform)
    home: [7.354688, 123.972552, 16.508133, -16.508133, 131.32724, -38]
  - type: rus
    count: 3
    base: Rz(120*i + baseSpread) Tx(rBase) Rx(90)
    platform: Rz(120*i + platformSpread) Tx(rPlatform)
    home: [7.354688, 123.972552, -16.508133, 16.508133, 131.32724, 38]
home: [0, 0, 0.5, 0, 0, 0]
