plan-free = Free
plan-team = Team
upgrade = { $plan ->
    [free] Sign in
   *[other] Switch to { $plan }
}
denied = { $role ->
    [admin] Ask another administrator
   *[other] Ask an administrator
}
matched = { $role ->
    [admin] Ask another administrator
   *[other] Ask an administrator
}
size-small = Small
