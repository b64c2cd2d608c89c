# yaml-language-server: $schema=model.schema.json
# 3-PRRR robot of the Tripteron type (3T0R): each of three orthogonal rails sets one coordinate.
legsmith: 1
name: three-prrr
units: { length: m, angle: deg }
parameters:
  rBase: 0.7
  rPlatform: 0.1
  link: 0.4
legTypes:
  prrr:
    convention: mdh
    joints:
      - { type: P, actuated: true }
      - { type: R }
      - { type: R, a: link }
      - { type: R, a: link }
legs:
  - type: prrr # the rail along z
    base: Tx(rBase)
    platform: Tx(rPlatform)
    home: &legHome [0.2, 97.422792, 112.024313, 150.552895]
  - type: prrr # along x
    base: Rz(90) Rx(90) Tx(rBase)
    platform: Rz(90) Rx(90) Tx(rPlatform)
    home: *legHome
  - type: prrr # along y
    base: Rx(-90) Rz(-90) Tx(rBase)
    platform: Rx(-90) Rz(-90) Tx(rPlatform)
    home: *legHome
home: [0.2, 0.2, 0.2, 0, 0, 0]
