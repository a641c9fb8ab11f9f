m = es-ES
