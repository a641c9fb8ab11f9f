expired = Abgelaufen am { DATETIME($when, dateStyle: "long", timeStyle: "short") }
    .title = Abgelaufen { DATETIME($when) }
closed = Geschlossen: { $when }
pick-one = Wähle { LIST($names, type: "disjunction") }
api-error-rule-too-early = Nicht vor dem { DATETIME($min, dateStyle: "long") }, am { LIST($days) }
