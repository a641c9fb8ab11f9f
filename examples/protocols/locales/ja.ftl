# This translation is model-written.

out-of-stock = { $item }の在庫は残り{ $left }点です
unknown-coupon = クーポン{ $coupon }は存在しません
api-error-rule-sold = { $item }は取り扱っていません
