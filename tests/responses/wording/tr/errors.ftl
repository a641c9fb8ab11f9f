api-error-not-found = Bulunamadı
    .title = Yok
api-error-rule-blank = Boş olamaz
