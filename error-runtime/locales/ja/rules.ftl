# This translation is model-written.

api-error-rule-invalid = 無効な値です
api-error-rule-required = 必須です
api-error-rule-blank = 空にはできません
api-error-rule-invalid-type = 型が正しくありません
api-error-rule-unknown-field = 不明なフィールドです
api-error-rule-taken = すでに使用されています
api-error-rule-inclusion = 許可された値ではありません
api-error-rule-email = 有効なメールアドレスを指定してください
api-error-rule-url = 有効な URL を指定してください
api-error-rule-ip = 有効な IP アドレスを指定してください
api-error-rule-regex = 形式が正しくありません
api-error-rule-must-match = 一致しません
api-error-rule-contains = 「{ $needle }」を含めてください
api-error-rule-does-not-contain = 「{ $needle }」は使用できません

api-error-rule-length =
    { $bounds ->
        [equal] 長さは { $equal } にしてください
        [min-max] 長さは { $min } 以上 { $max } 以下にしてください
        [min] 長さは { $min } 以上にしてください
        [max] 長さは { $max } 以下にしてください
       *[none] 長さが正しくありません
    }
api-error-rule-range =
    { $bounds ->
        [min-max] { $min } 以上 { $max } 以下にしてください
        [min-below] { $min } 以上 { $exclusive_max } 未満にしてください
        [above-max] { $exclusive_min } より大きく { $max } 以下にしてください
        [above-below] { $exclusive_min } より大きく { $exclusive_max } 未満にしてください
        [min] { $min } 以上にしてください
        [above] { $exclusive_min } より大きい値にしてください
        [max] { $max } 以下にしてください
        [below] { $exclusive_max } 未満にしてください
       *[none] 範囲外の値です
    }
