api-error-rule-invalid = Is not valid
api-error-rule-required = Is required
api-error-rule-blank = Must not be blank
api-error-rule-invalid-type = Has the wrong type
api-error-rule-unknown-field = Is not a known field
api-error-rule-taken = Is already taken
api-error-rule-inclusion = Is not one of the allowed values
api-error-rule-email = Must be a valid email address
api-error-rule-url = Must be a valid URL
api-error-rule-ip = Must be a valid IP address
api-error-rule-regex = Does not have the required format
api-error-rule-must-match = Does not match
api-error-rule-contains = Must contain "{ $needle }"
api-error-rule-does-not-contain = Must not contain "{ $needle }"

# $bounds says which of the rule's parameters the violation has.
api-error-rule-length =
    { $bounds ->
        [equal] The length must be exactly { $equal }
        [min-max] The length must be between { $min } and { $max }
        [min] The length must be at least { $min }
        [max] The length must be at most { $max }
       *[none] Has the wrong length
    }
api-error-rule-range =
    { $bounds ->
        [min-max] Must be between { $min } and { $max }
        [min-below] Must be at least { $min } and less than { $exclusive_max }
        [above-max] Must be greater than { $exclusive_min } and at most { $max }
        [above-below] Must be greater than { $exclusive_min } and less than { $exclusive_max }
        [min] Must be at least { $min }
        [above] Must be greater than { $exclusive_min }
        [max] Must be at most { $max }
        [below] Must be less than { $exclusive_max }
       *[none] Is out of range
    }
