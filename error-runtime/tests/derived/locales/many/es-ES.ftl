which = es-ES
