m = es-419
