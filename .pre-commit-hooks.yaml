# Both hooks read railml-i18n.toml, so they work on the whole project and take no file names.
# They run on every commit, because a document or a list can have any name.
- id: railml-i18n-check
  name: railml-i18n check
  description: Find translations that would mislead a passenger.
  entry: railml-i18n check
  language: python
  pass_filenames: false
  always_run: true
- id: railml-i18n-extract
  name: railml-i18n extract --check
  description: Fail if the catalogs do not fit the railML documents.
  entry: railml-i18n extract --check
  language: python
  pass_filenames: false
  always_run: true
