# yaml-language-server: $schema=model.schema.json
# Planar 3-RRR robot (2T1R).
legsmith: 1
name: planar-three-rrr
units: { length: m, angle: deg }
parameters:
  rBase: 0.5
  rPlatform: 0.15
  link: 0.3
legTypes:
  rrr:
    convention: mdh
    joints:
      - { type: R, actuated: true }
      - { type: R, a: link }
      - { type: R, a: link }
legs:
  - type: rrr
    count: 3
    base: Rz(120*i) Tx(rBase)
    platform: Rz(120*i) Tx(rPlatform)
    home: [125.685335, 108.629331, 125.685335]
home: [0, 0, 0, 0, 0, 0]
