# This translation is model-written.

api-error-rule-invalid = Non è valido
api-error-rule-required = È obbligatorio
api-error-rule-blank = Non può essere vuoto
api-error-rule-invalid-type = È di tipo errato
api-error-rule-unknown-field = Non è un campo noto
api-error-rule-taken = È già in uso
api-error-rule-inclusion = Non è uno dei valori consentiti
api-error-rule-email = Deve essere un indirizzo email valido
api-error-rule-url = Deve essere un URL valido
api-error-rule-ip = Deve essere un indirizzo IP valido
api-error-rule-regex = Non ha il formato richiesto
api-error-rule-must-match = Non corrisponde
api-error-rule-contains = Deve contenere «{ $needle }»
api-error-rule-does-not-contain = Non deve contenere «{ $needle }»

api-error-rule-length =
    { $bounds ->
        [equal] La lunghezza deve essere esattamente { $equal }
        [min-max] La lunghezza deve essere compresa tra { $min } e { $max }
        [min] La lunghezza deve essere almeno { $min }
        [max] La lunghezza deve essere al massimo { $max }
       *[none] Ha una lunghezza errata
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Deve essere compreso tra { NUMBER($min, useGrouping: "false") } e { NUMBER($max, useGrouping: "false") }
        [min-below] Deve essere almeno { NUMBER($min, useGrouping: "false") } e minore di { NUMBER($exclusive_max, useGrouping: "false") }
        [above-max] Deve essere maggiore di { NUMBER($exclusive_min, useGrouping: "false") } e al massimo { NUMBER($max, useGrouping: "false") }
        [above-below] Deve essere maggiore di { NUMBER($exclusive_min, useGrouping: "false") } e minore di { NUMBER($exclusive_max, useGrouping: "false") }
        [min] Deve essere almeno { NUMBER($min, useGrouping: "false") }
        [above] Deve essere maggiore di { NUMBER($exclusive_min, useGrouping: "false") }
        [max] Deve essere al massimo { NUMBER($max, useGrouping: "false") }
        [below] Deve essere minore di { NUMBER($exclusive_max, useGrouping: "false") }
       *[none] È fuori dall’intervallo consentito
    }
