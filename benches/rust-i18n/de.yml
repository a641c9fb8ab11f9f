plain: Sie haben keinen Zugriff auf diese Ressource
plain-title: Zugriff verweigert
parameter: Der Filter %{filter} ist hier nicht erlaubt
parameter-title: Filter nicht erlaubt
