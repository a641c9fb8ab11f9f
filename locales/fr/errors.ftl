# This translation is model-written.

filter-not-allowed = « { $filter } » n’est pas un filtre permis
    .title = Filtre non permis
rate-limited = { $seconds ->
        [one] Réessayez dans { $seconds } seconde
       *[other] Réessayez dans { $seconds } secondes
    }
    .title = Trop de requêtes

api-error-rule-isbn = N’est pas un ISBN
