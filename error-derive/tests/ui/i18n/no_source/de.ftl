no-source = Text
