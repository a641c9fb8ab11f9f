# This translation is model-written.

filter-not-allowed = Nach „{ $filter }“ kann nicht gefiltert werden
    .title = Filter nicht erlaubt
rate-limited = { $seconds ->
        [one] Versuchen Sie es in einer Sekunde erneut
       *[other] Versuchen Sie es in { $seconds } Sekunden erneut
    }
    .title = Zu viele Anfragen

api-error-rule-isbn = Ist keine ISBN
