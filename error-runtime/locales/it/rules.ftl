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
        [min-max] Deve essere compreso tra { $min } e { $max }
        [min-below] Deve essere almeno { $min } e minore di { $exclusive_max }
        [above-max] Deve essere maggiore di { $exclusive_min } e al massimo { $max }
        [above-below] Deve essere maggiore di { $exclusive_min } e minore di { $exclusive_max }
        [min] Deve essere almeno { $min }
        [above] Deve essere maggiore di { $exclusive_min }
        [max] Deve essere al massimo { $max }
        [below] Deve essere minore di { $exclusive_max }
       *[none] È fuori dall’intervallo consentito
    }
