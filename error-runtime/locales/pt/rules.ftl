# This translation is model-written.

api-error-rule-invalid = Não é válido
api-error-rule-required = É obrigatório
api-error-rule-blank = Não pode ficar em branco
api-error-rule-invalid-type = Tem o tipo errado
api-error-rule-unknown-field = Não é um campo conhecido
api-error-rule-taken = Já está em uso
api-error-rule-inclusion = Não é um dos valores permitidos
api-error-rule-email = Deve ser um endereço de e-mail válido
api-error-rule-url = Deve ser uma URL válida
api-error-rule-ip = Deve ser um endereço IP válido
api-error-rule-regex = Não tem o formato exigido
api-error-rule-must-match = Não corresponde
api-error-rule-contains = Deve conter “{ $needle }”
api-error-rule-does-not-contain = Não deve conter “{ $needle }”

api-error-rule-length =
    { $bounds ->
        [equal] O tamanho deve ser exatamente { $equal }
        [min-max] O tamanho deve estar entre { $min } e { $max }
        [min] O tamanho deve ser no mínimo { $min }
        [max] O tamanho deve ser no máximo { $max }
       *[none] Tem o tamanho errado
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Deve estar entre { NUMBER($min, useGrouping: "false") } e { NUMBER($max, useGrouping: "false") }
        [min-below] Deve ser no mínimo { NUMBER($min, useGrouping: "false") } e menor que { NUMBER($exclusive_max, useGrouping: "false") }
        [above-max] Deve ser maior que { NUMBER($exclusive_min, useGrouping: "false") } e no máximo { NUMBER($max, useGrouping: "false") }
        [above-below] Deve ser maior que { NUMBER($exclusive_min, useGrouping: "false") } e menor que { NUMBER($exclusive_max, useGrouping: "false") }
        [min] Deve ser no mínimo { NUMBER($min, useGrouping: "false") }
        [above] Deve ser maior que { NUMBER($exclusive_min, useGrouping: "false") }
        [max] Deve ser no máximo { NUMBER($max, useGrouping: "false") }
        [below] Deve ser menor que { NUMBER($exclusive_max, useGrouping: "false") }
       *[none] Está fora do intervalo permitido
    }
