# Model-written.

api-error-field-postcode = Postleitzahl
api-error-rule-served = An diese { $label } liefern wir nicht
refused = Die Adresse wurde abgelehnt
