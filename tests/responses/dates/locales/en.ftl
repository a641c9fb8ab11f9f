expired = Expired on { DATETIME($when, dateStyle: "long", timeStyle: "short") }
    .title = Expired { DATETIME($when) }
closed = Closed at { $when }
pick-one = Pick { LIST($names, type: "disjunction") }
api-error-rule-too-early = Not before { DATETIME($min, dateStyle: "long") }, on { LIST($days) }
