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
        [min-max] Deve estar entre { $min } e { $max }
        [min-below] Deve ser no mínimo { $min } e menor que { $exclusive_max }
        [above-max] Deve ser maior que { $exclusive_min } e no máximo { $max }
        [above-below] Deve ser maior que { $exclusive_min } e menor que { $exclusive_max }
        [min] Deve ser no mínimo { $min }
        [above] Deve ser maior que { $exclusive_min }
        [max] Deve ser no máximo { $max }
        [below] Deve ser menor que { $exclusive_max }
       *[none] Está fora do intervalo permitido
    }
