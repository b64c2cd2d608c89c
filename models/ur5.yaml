# yaml-language-server: $schema=model.schema.json
# Universal Robots UR5, from the maker's classic DH table.
legsmith: 1
name: ur5
units: { length: m, angle: deg }
legTypes:
  arm:
    convention: dh
    joints:
      - { name: base, type: R, d: 0.089159, alpha: 90, min: -360, max: 360, maxSpeed: 180 }
      - { name: shoulder, type: R, a: -0.425, min: -360, max: 360, maxSpeed: 180 }
      - { name: elbow, type: R, a: -0.39225, min: -360, max: 360, maxSpeed: 180 }
      - { name: wrist1, type: R, d: 0.10915, alpha: 90, min: -360, max: 360, maxSpeed: 180 }
      - { name: wrist2, type: R, d: 0.09465, alpha: -90, min: -360, max: 360, maxSpeed: 180 }
      - { name: wrist3, type: R, d: 0.0823, min: -360, max: 360, maxSpeed: 180 }
legs:
  - type: arm
    home: [0, -90, 90, -90, -90, 0] # the tool points down
