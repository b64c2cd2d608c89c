# yaml-language-server: $schema=model.schema.json
# Fanuc M-710 iC/50, after Schappler, Tappe and Ortmaier 2019.
legsmith: 1
name: fanuc-m710
units: { length: m, angle: deg }
legTypes:
  arm:
    convention: mdh
    joints:
      - { type: R, min: -180, max: 180 }
      - { type: R, alpha: 90, a: 0.15, min: 30, max: 165 }
      - { type: R, a: 0.87, min: -132, max: 230 }
      - { type: R, alpha: 90, a: 0.17, d: 1.016, min: -360, max: 360 }
      - { type: R, alpha: 90, min: -125, max: 125 }
      - { type: R, alpha: 90, d: -0.175, min: -360, max: 360 }
legs:
  - type: arm
    home: [0, 90, 0, 0, 45, 0] # the wrist is bent, away from its singularity
