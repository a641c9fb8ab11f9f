# This translation is model-written.

out-of-stock = Von { $item } sind nur noch { $left } da
unknown-coupon = Den Gutschein { $coupon } gibt es nicht
api-error-rule-sold = { $item } führen wir nicht
