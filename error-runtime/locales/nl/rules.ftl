# This translation is model-written.

api-error-rule-invalid = Is ongeldig
api-error-rule-required = Is verplicht
api-error-rule-blank = Mag niet leeg zijn
api-error-rule-invalid-type = Heeft het verkeerde type
api-error-rule-unknown-field = Is geen bekend veld
api-error-rule-taken = Is al in gebruik
api-error-rule-inclusion = Is geen van de toegestane waarden
api-error-rule-email = Moet een geldig e-mailadres zijn
api-error-rule-url = Moet een geldige URL zijn
api-error-rule-ip = Moet een geldig IP-adres zijn
api-error-rule-regex = Heeft niet de vereiste notatie
api-error-rule-must-match = Komt niet overeen
api-error-rule-contains = Moet ‘{ $needle }’ bevatten
api-error-rule-does-not-contain = Mag ‘{ $needle }’ niet bevatten

api-error-rule-length =
    { $bounds ->
        [equal] De lengte moet precies { $equal } zijn
        [min-max] De lengte moet tussen { $min } en { $max } liggen
        [min] De lengte moet minstens { $min } zijn
        [max] De lengte mag hoogstens { $max } zijn
       *[none] Heeft de verkeerde lengte
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Moet tussen { NUMBER($min, useGrouping: "false") } en { NUMBER($max, useGrouping: "false") } liggen
        [min-below] Moet minstens { NUMBER($min, useGrouping: "false") } en kleiner dan { NUMBER($exclusive_max, useGrouping: "false") } zijn
        [above-max] Moet groter dan { NUMBER($exclusive_min, useGrouping: "false") } en hoogstens { NUMBER($max, useGrouping: "false") } zijn
        [above-below] Moet groter dan { NUMBER($exclusive_min, useGrouping: "false") } en kleiner dan { NUMBER($exclusive_max, useGrouping: "false") } zijn
        [min] Moet minstens { NUMBER($min, useGrouping: "false") } zijn
        [above] Moet groter dan { NUMBER($exclusive_min, useGrouping: "false") } zijn
        [max] Mag hoogstens { NUMBER($max, useGrouping: "false") } zijn
        [below] Moet kleiner dan { NUMBER($exclusive_max, useGrouping: "false") } zijn
       *[none] Valt buiten het toegestane bereik
    }
