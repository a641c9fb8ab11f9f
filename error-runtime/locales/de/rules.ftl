# This translation is model-written.

api-error-rule-invalid = Ist ungültig
api-error-rule-required = Ist erforderlich
api-error-rule-blank = Darf nicht leer sein
api-error-rule-invalid-type = Hat den falschen Typ
api-error-rule-unknown-field = Ist kein bekanntes Feld
api-error-rule-taken = Ist bereits vergeben
api-error-rule-inclusion = Ist keiner der erlaubten Werte
api-error-rule-email = Muss eine gültige E-Mail-Adresse sein
api-error-rule-url = Muss eine gültige URL sein
api-error-rule-ip = Muss eine gültige IP-Adresse sein
api-error-rule-regex = Hat nicht das erforderliche Format
api-error-rule-must-match = Stimmt nicht überein
api-error-rule-contains = Muss „{ $needle }“ enthalten
api-error-rule-does-not-contain = Darf „{ $needle }“ nicht enthalten

api-error-rule-length =
    { $bounds ->
        [equal] Die Länge muss genau { $equal } betragen
        [min-max] Die Länge muss zwischen { $min } und { $max } liegen
        [min] Die Länge muss mindestens { $min } betragen
        [max] Die Länge darf höchstens { $max } betragen
       *[none] Hat die falsche Länge
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Muss zwischen { NUMBER($min, useGrouping: "false") } und { NUMBER($max, useGrouping: "false") } liegen
        [min-below] Muss mindestens { NUMBER($min, useGrouping: "false") } und kleiner als { NUMBER($exclusive_max, useGrouping: "false") } sein
        [above-max] Muss größer als { NUMBER($exclusive_min, useGrouping: "false") } und darf höchstens { NUMBER($max, useGrouping: "false") } sein
        [above-below] Muss größer als { NUMBER($exclusive_min, useGrouping: "false") } und kleiner als { NUMBER($exclusive_max, useGrouping: "false") } sein
        [min] Muss mindestens { NUMBER($min, useGrouping: "false") } sein
        [above] Muss größer als { NUMBER($exclusive_min, useGrouping: "false") } sein
        [max] Darf höchstens { NUMBER($max, useGrouping: "false") } sein
        [below] Muss kleiner als { NUMBER($exclusive_max, useGrouping: "false") } sein
       *[none] Liegt außerhalb des zulässigen Bereichs
    }
