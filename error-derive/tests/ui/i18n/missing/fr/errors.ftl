mispelt-key = Mal écrit
no-title = Détail
