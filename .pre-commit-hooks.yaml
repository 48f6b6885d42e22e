# Both hooks read railml-i18n.toml, so they work on the whole project and take no file names.
- id: railml-i18n-check
  name: railml-i18n check
  description: Find translations that would mislead a passenger.
  entry: railml-i18n check
  language: python
  pass_filenames: false
  files: \.(po|xml|railmlx?|gz|zip|toml|csv|tsv|tbx|xlsx)$
- id: railml-i18n-extract
  name: railml-i18n extract --check
  description: Fail if the catalogs do not fit the railML documents.
  entry: railml-i18n extract --check
  language: python
  pass_filenames: false
  files: \.(pot?|xml|railmlx?|gz|zip|toml|csv|tsv|tmx|xlsx)$
