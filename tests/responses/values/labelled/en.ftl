api-error-field-postcode = Postcode
api-error-rule-served = We do not deliver to this { $label }
refused = The address was refused
