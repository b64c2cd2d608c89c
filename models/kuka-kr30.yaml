# yaml-language-server: $schema=model.schema.json
# KUKA KR 30-3, after Schappler, Blum and Job 2022.
legsmith: 1
name: kuka-kr30
units: { length: m, angle: deg }
legTypes:
  arm:
    convention: mdh
    joints:
      - { type: R, d: 0.815, min: -185, max: 185, maxSpeed: 140 }
      - { type: R, alpha: 90, a: 0.35, min: -35, max: 135, maxSpeed: 140 }
      - { type: R, a: 0.85, min: -210, max: 68, maxSpeed: 140 }
      - { type: R, alpha: 90, a: 0.145, d: 0.82, min: -350, max: 350, maxSpeed: 260 }
      - { type: R, alpha: 90, min: -119, max: 119, maxSpeed: 245 }
      - { type: R, alpha: 90, d: -0.17, min: -350, max: 350, maxSpeed: 322 }
legs:
  - type: arm
    home: [0, 90, 0, 0, 45, 0] # the wrist is bent, away from its singularity
