en:
  errors:
    a: { one: A, other: "%{count}" }
    b: { code: Enter it }
pl:
  errors:
    a: { one: A, few: "", many: C }

