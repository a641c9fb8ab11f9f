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
        [min-max] Doit être compris entre { NUMBER($min, useGrouping: "false") } et { NUMBER($max, useGrouping: "false") }
        [min-below] Doit être supérieur ou égal à { NUMBER($min, useGrouping: "false") } et inférieur à { NUMBER($exclusive_max, useGrouping: "false") }
        [above-max] Doit être supérieur à { NUMBER($exclusive_min, useGrouping: "false") } et inférieur ou égal à { NUMBER($max, useGrouping: "false") }
        [above-below] Doit être supérieur à { NUMBER($exclusive_min, useGrouping: "false") } et inférieur à { NUMBER($exclusive_max, useGrouping: "false") }
        [min] Doit être supérieur ou égal à { NUMBER($min, useGrouping: "false") }
        [above] Doit être supérieur à { NUMBER($exclusive_min, useGrouping: "false") }
        [max] Doit être inférieur ou égal à { NUMBER($max, useGrouping: "false") }
        [below] Doit être inférieur à { NUMBER($exclusive_max, useGrouping: "false") }
       *[none] Est hors de la plage autorisée
    }
