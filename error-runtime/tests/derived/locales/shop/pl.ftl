# Model-written.
-shop = { $case ->
        [genitive] Księgarni
       *[nominative] Księgarnia
    }
    .gender = feminine
support = Zapytaj obsługę { -shop(case: "genitive") } o { $order }
    .hours = od 9 do 17

filter-not-allowed = Nie można filtrować według „{ $filter }”
not-authorized = Najpierw się zaloguj
    .title = Brak autoryzacji
bad = Nie ma typu { $type }
lost = { support }, { support.hours }
    .title = Zamówienie { $order } zaginęło
closed = { -shop.gender ->
        [feminine] { -shop } jest zamknięta
       *[masculine] { -shop } jest zamknięty
    }
sold-out = { $left ->
        [one] Zostało jedno miejsce
        [few] Zostały { $left } miejsca
       *[many] Zostało { $left } miejsc
    }
title-only =
    .title = Tylko tytuł
shop-too-late = Za późno
