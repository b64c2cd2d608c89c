# yaml-language-server: $schema=model.schema.json
# 3T1R robot with four RRRRR legs, each driven at its second joint: a design from Schappler 2022.
legsmith: 1
name: m4-four-rrrrr
units: { length: m, angle: deg }
parameters:
  rBase: 1.013837
  rPlatform: 0.4
legTypes:
  rrrrr:
    convention: mdh
    joints:
      - { type: R }
      - { type: R, alpha: 90, a: -0.108899, d: 0.412948, actuated: true }
      - { type: R, a: 0.638392, d: -0.556333 }
      - { type: R, a: -0.665002, d: 0.24824 }
      - { type: R, alpha: 90, a: 0.665002 }
legs:
  - type: rrrrr
    base: Rz(0) Tx(rBase) Rz(90)
    platform: Rz(0) Tx(rPlatform) Rz(90)
    home: [-60.673586, 142.400498, 105.474602, -67.875099, 171.079683]
  - type: rrrrr
    base: Rz(90) Tx(rBase) Rz(90)
    platform: Rz(90) Tx(rPlatform) Rz(90)
    home: [-74.936577, 76.10124, -111.566579, -144.534661, -174.657326]
  - type: rrrrr
    base: Rz(180) Tx(rBase) Rz(90)
    platform: Rz(180) Tx(rPlatform) Rz(90)
    home: [-86.876503, 137.528079, 102.22688, -59.754959, -162.7174]
  - type: rrrrr
    base: Rz(270) Tx(rBase) Rz(90)
    platform: Rz(270) Tx(rPlatform) Rz(90)
    home: [-70.221927, 47.211644, -101.072428, -126.139216, -179.371976]
home: [0.02839, -0.220624, 1.005542, 0, 0, -69.593903]
