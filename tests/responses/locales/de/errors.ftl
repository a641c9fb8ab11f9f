filter-not-allowed = Nach „{ $filter }“ kann nicht gefiltert werden
    .title = Filter nicht erlaubt
rate-limited = Erneut in { $seconds } s
    .title = Zu viele Anfragen
not-an-admin = Keine Adminrechte
wrong-pin = Die PIN { $pin } ist falsch
