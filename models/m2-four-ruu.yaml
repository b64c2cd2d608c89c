# yaml-language-server: $schema=model.schema.json
# 3T1R robot with four RUU legs. The structure is from Schappler 2022.
legsmith: 1
name: m2-four-ruu
units: { length: m, angle: deg }
parameters:
  rBase: 0.7
  rPlatform: 0.2
  crank: 0.3
  rod: { value: 0.6, runtime: true }
legTypes:
  ruu:
    convention: mdh
    joints:
      - { type: R, actuated: true }
      - { type: R, a: crank }
      - { type: R, alpha: 90 }
      - { type: R, a: rod }
      - { type: R, alpha: 90 }
legs:
  - type: ruu
    count: 4
    base: Rz(90*i) Tx(rBase)
    platform: Rz(90*i) Tx(rPlatform)
    # The elbows alternate. With all four to one side the robot is singular at home.
    home: ['117.818139*(-1)^i', '98.573105*(-1)^i', 41.810315, 138.189685, '-36.391244*(-1)^i']
home: [0, 0, 0.4, 0, 0, 0]
