filter-not-allowed = « { $filtre } » n'est pas un filtre permis
expired = La recherche a expiré il y a { $jours } jours
wrong-password = Mot de passe incorrect
    .title = { $password } est incorrect
rails-style = Utilisateur inconnu
