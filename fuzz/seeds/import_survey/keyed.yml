en:
  a: &a { status: 404, title: "%{x}" }
tok:
  a: { <<: *a }
{"tr": {"a": {"title": "{{y}}"}}}
