no-source = Texte
