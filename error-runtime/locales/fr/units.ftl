# This translation is model-written.

api-error-unit-byte = { NUMBER($value) } o
api-error-unit-kilobyte = { NUMBER($value) } ko
api-error-unit-megabyte = { NUMBER($value) } Mo
api-error-unit-gigabyte = { NUMBER($value) } Go
api-error-unit-terabyte = { NUMBER($value) } To
api-error-unit-petabyte = { NUMBER($value) } Po
