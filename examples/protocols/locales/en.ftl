out-of-stock = Only { $left } of { $item } left
unknown-coupon = There is no coupon { $coupon }
api-error-rule-sold = We do not sell { $item }
