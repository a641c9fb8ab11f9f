# This translation is model-written.

api-error-unit-byte = { NUMBER($value) } B
api-error-unit-kilobyte = { NUMBER($value) } kB
api-error-unit-megabyte = { NUMBER($value) } MB
api-error-unit-gigabyte = { NUMBER($value) } GB
api-error-unit-terabyte = { NUMBER($value) } TB
api-error-unit-petabyte = { NUMBER($value) } PB
