# yaml-language-server: $schema=model.schema.json
# The milling hexapod of Schappler and Ortmaier 2021, at the start of paths/milling.csv.
# The paper's limits on the passive joints' rates are left out: docs/trajectories.md says why.
legsmith: 1
name: milling-hexapod
units: { length: m, angle: deg }
parameters:
  rBase: 0.6
  rPlatform: 0.15 # to the middle of a pair of platform joints
  pairGap: 0.1
legTypes:
  ups:
    convention: mdh
    joints:
      - { type: R }
      - { type: R, alpha: 90 }
      - { type: P, alpha: 90, actuated: true, min: 0.6, max: 1.2, maxSpeed: 2, maxAcceleration: 20 }
      - { type: R }
      - { type: R, alpha: 90 }
      - { type: R, alpha: 90 }
legs:
  - type: ups
    base: Rz(0) Tx(rBase) Rz(90)
    platform: Rz(0) T(rPlatform, -pairGap/2, 0) Rz(90)
    home: [89.4678, 143.0453, 0.83173, -58.674, 124.1325, -46.5738]
  - type: ups
    base: Rz(60) Tx(rBase) Rz(90)
    platform: Rz(0) T(rPlatform, pairGap/2, 0) Rz(90)
    home: [95.7633, 146.4739, 0.882108, -116.853, 161.0129, -44.1762]
  - type: ups
    base: Rz(120) Tx(rBase) Rz(90)
    platform: Rz(120) T(rPlatform, -pairGap/2, 0) Rz(90)
    home: [90.5352, 152.0423, 0.916494, 119.8852, 155.5212, 155.0889]
  - type: ups
    base: Rz(180) Tx(rBase) Rz(90)
    platform: Rz(120) T(rPlatform, pairGap/2, 0) Rz(90)
    home: [104.8147, 150.0238, 0.893729, 53.2798, 121.4788, 154.4984]
  - type: ups
    base: Rz(240) Tx(rBase) Rz(90)
    platform: Rz(240) T(rPlatform, -pairGap/2, 0) Rz(90)
    home: [104.8211, 141.2105, 0.802899, 10.7531, 97.102, -110.4855]
  - type: ups
    base: Rz(300) Tx(rBase) Rz(90)
    platform: Rz(240) T(rPlatform, pairGap/2, 0) Rz(90)
    home: [100.3001, 135.0158, 0.834816, -27.427, 96.8291, -147.4189]
home: [-0.05, 0.04, 0.7, 45, 0, 0]
