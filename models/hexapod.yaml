# yaml-language-server: $schema=model.schema.json
# 6-UPS hexapod, after Schappler and Ortmaier 2021.
legsmith: 1
name: hexapod
units: { length: m, angle: deg }
parameters:
  rBase: 0.6
  rPlatform: 0.2 # to the middle of a pair of platform joints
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
    home: [99.536595, 149.993583, 0.76400221, -108.3335, 158.740389, -4.971394]
  - type: ups
    base: Rz(60) Tx(rBase) Rz(90)
    platform: Rz(0) T(rPlatform, pairGap/2, 0) Rz(90)
    home: [111.204345, 144.787114, 0.8709783, 87.273328, 154.634404, 101.442172]
  - type: ups
    base: Rz(120) Tx(rBase) Rz(90)
    platform: Rz(120) T(rPlatform, -pairGap/2, 0) Rz(90)
    home: [104.725933, 147.630275, 0.79865325, 56.375858, 127.574216, -156.730546]
  - type: ups
    base: Rz(180) Tx(rBase) Rz(90)
    platform: Rz(120) T(rPlatform, pairGap/2, 0) Rz(90)
    home: [110.265425, 137.512318, 0.82998717, 13.601938, 97.755927, 174.788819]
  - type: ups
    base: Rz(240) Tx(rBase) Rz(90)
    platform: Rz(240) T(rPlatform, -pairGap/2, 0) Rz(90)
    home: [93.701116, 132.294159, 0.68928609, -14.878493, 93.077844, -95.794089]
  - type: ups
    base: Rz(300) Tx(rBase) Rz(90)
    platform: Rz(240) T(rPlatform, pairGap/2, 0) Rz(90)
    home: [97.33442, 134.004746, 0.68566847, -49.292155, 119.439562, -134.62804]
home: [0.05, 0.03, 0.6, 30, -30, 0]
