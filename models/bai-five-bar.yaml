# yaml-language-server: $schema=model.schema.json
# Spherical five-bar pointing mechanism, after Bai 2023. The tool's z axis is the pointing direction, and the
# motors turn about the world's x and y axes by Bai's angles.
legsmith: 1
name: bai-five-bar
units: { length: m, angle: deg }
parameters:
  tilt: 110 deg # from the pointing direction to each of the two joints on the platform
  spread: 65 deg # between those two joints
legTypes:
  rr:
    convention: mdh
    joints:
      - { type: R, actuated: true }
      - { type: R, alpha: -90 }
  rrr:
    convention: mdh
    joints:
      - { type: R, theta: -90, actuated: true }
      - { type: R, alpha: 60 }
      - { type: R, alpha: 60 }
legs:
  - type: rr
    base: Ry(90)
    platform: Ry(tilt)
    home: [-25.872349, 22.204307]
  - type: rrr
    base: Rx(-90)
    platform: Rz(acos((cos(spread) - cos(tilt)^2) / sin(tilt)^2)) Ry(tilt)
    home: [65.103718, -104.733328, -95.777565]
home: [0, 0, 0, -4.411398, 20.800775, 82.052541]
tasks: [0T2R]
