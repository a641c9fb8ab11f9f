plain = Sie haben keinen Zugriff auf diese Ressource
    .title = Zugriff verweigert
parameter = Der Filter { $filter } ist hier nicht erlaubt
    .title = Filter nicht erlaubt
plural = { $seconds ->
        [one] Erneut in einer Sekunde versuchen
       *[other] Erneut in { $seconds } Sekunden versuchen
    }
    .title = Zu viele Anfragen
