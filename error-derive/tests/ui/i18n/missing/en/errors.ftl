untranslated = Only in English
misspelt-key = Misspelt in French
no-title = Detail
    .title = Title
