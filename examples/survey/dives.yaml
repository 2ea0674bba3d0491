fields:
  - { name: dive, type: integer }
  - { name: site, type: string, constraints: { required: true, pattern: "[0-9]{4}" } }
  - { name: day, type: date }
  - { name: top, type: number, constraints: { minimum: 0 } }
  - { name: bottom, type: number, constraints: { maximum: 40 } }
primaryKey: [dive]
