which = sr-Latn
