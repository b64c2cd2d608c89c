# yaml-language-server: $schema=model.schema.json
# Spherical 3-RRR mechanism that points with two motors while the third is locked, after Bai 2023.
# The tool's z axis is the pointing direction, and the motors turn by Bai's angles.
legsmith: 1
name: bai-three-rrr
units: { length: m, angle: deg }
parameters:
  lockedAngle: { value: 105 deg, runtime: true } # of the third motor
legTypes:
  rrr:
    convention: mdh
    joints:
      - { type: R, actuated: true }
      - { type: R, alpha: 45 }
      - { type: R, alpha: 90 }
  locked:
    convention: mdh
    joints:
      - { type: R, alpha: 45 }
      - { type: R, alpha: 90 }
legs:
  - type: rrr
    base: Rx(-135)
    platform: Ry(60)
    home: [171.40421, -81.357983, 78.847463]
  - type: rrr
    base: Rz(120) Rx(-135)
    platform: Rz(120) Ry(60)
    home: [128.441974, -37.13899, 97.882481]
  - type: locked
    base: Rz(240) Rx(-135) Rz(lockedAngle)
    platform: Rz(240) Ry(60)
    home: [-48.949747, 52.100744]
home: [0, 0, 0, -8.854808, 24.475072, -4.0131]
tasks: [0T2R]
