twice = Premier
colon = Détail
