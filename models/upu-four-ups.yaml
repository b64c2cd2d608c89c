# yaml-language-server: $schema=model.schema.json
# 3T2R robot: a central UPU leg takes away the platform's own turn, and four UPS legs surround it.
legsmith: 1
name: upu-four-ups
units: { length: m, angle: deg }
parameters:
  rBase: 0.6
  rPlatform: 0.25
legTypes:
  upu:
    convention: mdh
    joints:
      - { type: R }
      - { type: R, alpha: 90 }
      - { type: P, alpha: 90, actuated: true }
      - { type: R, alpha: 90 }
      - { type: R, alpha: 90 }
  ups:
    convention: mdh
    joints:
      - { type: R }
      - { type: R, alpha: 90 }
      - { type: P, alpha: 90, actuated: true }
      - { type: R }
      - { type: R, alpha: 90 }
      - { type: R, alpha: 90 }
legs:
  - type: upu
    base: Ry(90)
    platform: Ry(90)
    home: [180, 90, 0.6, 90, 180]
  - type: ups
    base: Rz(0) Tx(rBase) Rz(90)
    platform: Rz(45) Tx(rPlatform) Rz(90)
    home: [67.33013, 142.604566, 0.7552271, 0, 142.604566, -22.33013]
  - type: ups
    base: Rz(90) Tx(rBase) Rz(90)
    platform: Rz(120) Tx(rPlatform) Rz(90)
    home: [71.946588, 146.088938, 0.72297467, 0, 146.088938, -41.946588]
  - type: ups
    base: Rz(180) Tx(rBase) Rz(90)
    platform: Rz(150) Tx(rPlatform) Rz(90)
    home: [108.053412, 146.088938, 0.72297467, 0, 146.088938, -138.053412]
  - type: ups
    base: Rz(270) Tx(rBase) Rz(90)
    platform: Rz(225) Tx(rPlatform) Rz(90)
    home: [112.66987, 142.604566, 0.7552271, 0, 142.604566, -157.66987]
home: [0, 0, 0.6, 0, 0, 0]
