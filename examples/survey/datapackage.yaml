resources:
  - name: sites
    path: sites.csv
  - name: dives
    path: dives.csv
    schema:
      fieldsMatch: subset
      fields:
        - { name: site, type: string }
      foreignKeys:
        - { fields: [site], reference: { resource: sites, fields: [site] } }
