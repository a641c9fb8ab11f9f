# This translation is model-written.

no-shelf = Böyle bir raf yok
shelf-gone = Raf kaldırıldı
named = Öznitelikte adlandırıldı
unnamed = Adsız bir durum
hollow = Bir metin
    .title = Bir başlık
half-hollow = Bir metin
    .title = Bir başlık
api-error-quota = Yalnızca { $left } kaldı
api-error-status-404 = Bulunamadı
