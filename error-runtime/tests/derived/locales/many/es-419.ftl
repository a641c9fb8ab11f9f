which = es-419
