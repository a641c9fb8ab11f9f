filter-not-allowed = { $filter } n’est pas un filtre permis
rate-limited = Réessayez dans { $seconds } s
    .title = Trop de requêtes
not-an-admin = Pas de droits d’administration
wrong-pin = Le code { $pin } est faux
