# This translation is model-written.

api-error-rule-invalid = N’est pas valide
api-error-rule-required = Est obligatoire
api-error-rule-blank = Ne doit pas être vide
api-error-rule-invalid-type = N’a pas le bon type
api-error-rule-unknown-field = N’est pas un champ connu
api-error-rule-taken = Est déjà utilisé
api-error-rule-inclusion = Ne fait pas partie des valeurs autorisées
api-error-rule-email = Doit être une adresse e-mail valide
api-error-rule-url = Doit être une URL valide
api-error-rule-ip = Doit être une adresse IP valide
api-error-rule-regex = N’a pas le format requis
api-error-rule-must-match = Ne correspond pas
api-error-rule-contains = Doit contenir « { $needle } »
api-error-rule-does-not-contain = Ne doit pas contenir « { $needle } »

api-error-rule-length =
    { $bounds ->
        [equal] La longueur doit être exactement de { $equal }
        [min-max] La longueur doit être comprise entre { $min } et { $max }
        [min] La longueur doit être d’au moins { $min }
        [max] La longueur doit être d’au plus { $max }
       *[none] N’a pas la bonne longueur
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Doit être compris entre { $min } et { $max }
        [min-below] Doit être supérieur ou égal à { $min } et inférieur à { $exclusive_max }
        [above-max] Doit être supérieur à { $exclusive_min } et inférieur ou égal à { $max }
        [above-below] Doit être supérieur à { $exclusive_min } et inférieur à { $exclusive_max }
        [min] Doit être supérieur ou égal à { $min }
        [above] Doit être supérieur à { $exclusive_min }
        [max] Doit être inférieur ou égal à { $max }
        [below] Doit être inférieur à { $exclusive_max }
       *[none] Est hors de la plage autorisée
    }
