# This translation is model-written.

no-such-book = Nous n’avons pas de livre { $id }
    .title = Livre introuvable
no-such-order = Vous n’avez pas de commande { $id }
    .title = Commande introuvable
already-ordered = Vous avez déjà commandé ce livre
    .title = Déjà commandé
token-missing = Envoyez votre jeton dans l’en-tête Authorization
    .title = Jeton manquant
token-unknown = Ce jeton n’est pas valide
    .title = Jeton non valide
too-many-orders = { $seconds ->
        [one] Vous pourrez commander de nouveau dans { $seconds } seconde
       *[other] Vous pourrez commander de nouveau dans { $seconds } secondes
    }
    .title = Trop de commandes
out-of-print = Ce livre est épuisé
    .title = Épuisé
not-stocked = L’entrepôt ne stocke pas ce livre
    .title = Absent de l’entrepôt
warehouse-failed = L’entrepôt n’a pas pu traiter la demande
    .title = Échec de l’entrepôt
invalid-selection = Indiquez jusqu’à { $max } identifiants de livre, séparés par des virgules
    .title = Sélection non valide
