# Both hooks run the tk that is on the PATH.
- id: tk-check
  name: tk check
  description: Check the CSV and TSV files that changed
  language: system
  entry: tk check
  files: (?i)\.[ct]sv$
- id: tk-check-package
  name: tk check (Data Package)
  description: Check a whole Data Package, since a change to one table can break a reference in another
  language: system
  entry: tk check
  args: [datapackage.yaml]
  pass_filenames: false
  # A commit that only deletes a table gives a hook no files.
  always_run: true
