name: bookshop
resources:
  - name: books
    path: data/books.csv
    schema:
      fields:
        - { name: isbn, type: string }
        - { name: title, type: string, constraints: { required: true } }
        - { name: price, type: number, constraints: { minimum: 0 } }
      primaryKey: [isbn]
    tk:rules:
      - isbn-check-digit # from plugins/isbn

  - name: orders
    tk:files: data/orders-*.csv
    schema:
      fields:
        - { name: id, type: integer }
        - { name: isbn, type: string, constraints: { required: true } }
        - { name: qty, type: integer, constraints: { required: true } }
        - { name: placed, type: date, constraints: { required: true } }
        - { name: shipped, type: date }
        - { name: email, type: string, format: email }
      primaryKey: [id]
      foreignKeys:
        - { fields: [isbn], reference: { resource: books, fields: [isbn] } }
    tk:rules:
      - qty > 0
      - { name: shipped-later, rule: shipped is null or shipped >= placed, severity: warning }
      - { name: has-email, rule: email is not null, mostly: 0.75 }
    tk:tableRules:
      - mean(qty) < 50
