-shop = The Shop
unrelated = Not an error's message, so it is not embedded
api-error-not-found = { -shop } has no such thing
api-error-rule-email = Is no address that we can write to
api-error-rule-isbn = { $field } needs { $digits } digits
api-error-rule-length--pin = A PIN has { $min } digits
api-error-rule-blank--article--title = Give the article a title
api-error-rule-range--unit-price = Nothing is free
