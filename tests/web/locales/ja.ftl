# This translation is model-written.

seat-taken = 座席 { $number } は使用中です
