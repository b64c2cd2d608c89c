# yaml-language-server: $schema=model.schema.json
# 3T1R robot with four PUU legs on vertical rails and a rectangular platform.
# The leg structure is from Schappler 2022.
legsmith: 1
name: m3-four-puu
units: { length: m, angle: deg }
parameters:
  rBase: 0.5
  rPlatform: 0.2
  rod: 0.6
legTypes:
  puu:
    convention: mdh
    joints:
      - { type: P, actuated: true }
      - { type: R }
      - { type: R, alpha: 90 }
      - { type: R, a: rod }
      - { type: R, alpha: 90 }
legs:
  - type: puu
    count: 4
    base: Rz(90*i) Tx(rBase)
    platform: Rz(90*i + 30*(-1)^i) Tx(rPlatform) # at 30, 60, 210 and 240 degrees
    home: [0.20684173, '162.985768*(-1)^i', 55.278509, 124.721491, '47.014232*(-1)^i']
home: [0, 0, 0.7, 0, 0, 0]
