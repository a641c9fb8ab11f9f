# This translation is model-written.

api-error-rule-invalid = No es válido
api-error-rule-required = Es obligatorio
api-error-rule-blank = No puede estar en blanco
api-error-rule-invalid-type = Tiene un tipo incorrecto
api-error-rule-unknown-field = No es un campo conocido
api-error-rule-taken = Ya está en uso
api-error-rule-inclusion = No es uno de los valores permitidos
api-error-rule-email = Debe ser una dirección de correo electrónico válida
api-error-rule-url = Debe ser una URL válida
api-error-rule-ip = Debe ser una dirección IP válida
api-error-rule-regex = No tiene el formato requerido
api-error-rule-must-match = No coincide
api-error-rule-contains = Debe contener «{ $needle }»
api-error-rule-does-not-contain = No debe contener «{ $needle }»

api-error-rule-length =
    { $bounds ->
        [equal] La longitud debe ser exactamente { $equal }
        [min-max] La longitud debe estar entre { $min } y { $max }
        [min] La longitud debe ser como mínimo { $min }
        [max] La longitud debe ser como máximo { $max }
       *[none] Tiene una longitud incorrecta
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Debe estar entre { NUMBER($min, useGrouping: "false") } y { NUMBER($max, useGrouping: "false") }
        [min-below] Debe ser como mínimo { NUMBER($min, useGrouping: "false") } y menor que { NUMBER($exclusive_max, useGrouping: "false") }
        [above-max] Debe ser mayor que { NUMBER($exclusive_min, useGrouping: "false") } y como máximo { NUMBER($max, useGrouping: "false") }
        [above-below] Debe ser mayor que { NUMBER($exclusive_min, useGrouping: "false") } y menor que { NUMBER($exclusive_max, useGrouping: "false") }
        [min] Debe ser como mínimo { NUMBER($min, useGrouping: "false") }
        [above] Debe ser mayor que { NUMBER($exclusive_min, useGrouping: "false") }
        [max] Debe ser como máximo { NUMBER($max, useGrouping: "false") }
        [below] Debe ser menor que { NUMBER($exclusive_max, useGrouping: "false") }
       *[none] Está fuera del intervalo permitido
    }
