api-error-rule-isbn = { $field } braucht { $digits } Ziffern
