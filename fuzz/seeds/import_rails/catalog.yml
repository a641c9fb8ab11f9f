en:
  errors:
    defaults: &defaults
      status: 400
      links: { about: "https://example.com/a" }
      source: { pointer: /data }
      meta: { team: a, tier: 1 }
      sentry_type: warn
    bad_filter: &filter
      <<: *defaults
      title: Bad "filter"
      detail: "%{filter} is {not} allowed\n  [here] %{type}"
      code: 104
    other:
      <<: [*filter]
      code: X 1
      reportable: false
    group:
      too_long:
        one: one character
        other: "%{count} characters"
      blank: |
        must not
        be blank
---
pl:
  errors:
    group:
      too_long: { one: a, few: "%{count} b", many: c, other: d }
      blank: 'pusty'
