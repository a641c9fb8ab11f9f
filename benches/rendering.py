"""Prints the figures of the programs in src/bin as tables, with their ratios."""

from programs import Figures, Group, Options, build, build_package, measure, output

OURS = ("enum", "wrapped", "report")
LIMIT = "bytes-by-hand"
LOGGING = {"no-log": "No subscriber", "log": "JSON log", "log-body": "JSON log with the body"}
SERVERS = {"thiserror": "thiserror by hand", "fluent": "Fluent by hand", "enum": "error-runtime", "report": "error-runtime, as a `Report`"}


def print_table(head: list[str], rows: list[list[str]]) -> None:
    print(f"\n| {' | '.join(head)} |\n|---|{'--:|' * (len(head) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def units(group: Group) -> str:
    return " / ".join(next(iter(group.values())))


def cell(figures: Figures) -> str:
    return " / ".join(f"{value:,.0f}" for value in figures.values())


def ratio(figures: Figures, base: Figures) -> str:
    return " / ".join(f"{value / base[unit]:.2f}" if base[unit] else "-" for unit, value in figures.items())


def beyond_bare(group: Group, subject: str) -> Figures:
    return {unit: value - group["bare"][unit] for unit, value in group[subject].items()}


def report_served(options: Options) -> None:
    groups = measure("served", options)
    for framework in ("axum", "actix", "grpc", "graphql", "graphql-extended"):
        loggings = [logging for logging in LOGGING if f"{framework}/{logging}" in groups]
        columns = [groups[f"{framework}/{logging}"] for logging in loggings]
        print(f"\nA failing request in {framework}: {units(columns[0])} beyond the {cell(columns[0]['bare'])} of a bare error.")
        rows = [[label, *(cell(beyond_bare(group, name)) for group in columns)] for name, label in SERVERS.items()]
        for name in ("enum", "report"):
            ratios = [ratio(beyond_bare(group, name), beyond_bare(group, "fluent")) for group in columns]
            rows.append([f"{SERVERS[name]} ÷ Fluent by hand", *ratios])
        print_table(["", *(LOGGING[logging] for logging in loggings)], rows)

    for framework in ("axum", "actix"):

        success = groups[f"{framework}/success"]
        rows = [[name, cell(beyond_bare(success, name))] for name in success if name != "bare"]
        print_table([f"A success in {framework}", f"Beyond the {cell(success['bare'])} with no layer"], rows)


def report_bodies(options: Options) -> None:
    for title, group in measure("bodies", options).items():
        print_table([title, units(group)], [[name, cell(figures)] for name, figures in group.items()])
        ours = [name for name in group if name in OURS]
        if not ours:
            continue
        print()
        peers = [figures for name, figures in group.items() if name not in (*OURS, LIMIT)]
        best = {unit: min(peer[unit] for peer in peers) for unit in ("instructions", "ns") if unit in peers[0]}
        for name in ours:
            line = f"- The best peer ÷ {name}, in {' / '.join(best)}: {ratio(best, group[name])}"
            if LIMIT in group:
                line += f"; {name} ÷ {LIMIT}: {ratio({unit: group[name][unit] for unit in best}, group[LIMIT])}"
            print(line)


def report_scale(options: Options) -> None:
    for title, group in measure("scale", options).items():
        first = next(iter(group.values()))
        rows = [[name, cell(figures), ratio(figures, first)] for name, figures in group.items()]
        print_table([title, units(group), "÷ the first row"], rows)
    copies = build("scale", options).read_bytes().count(b"ManyLocales de 0025: no filter")
    print(f"\n- Copies of a message's text in the binary: {copies}")


def report_types(options: Options) -> None:
    few, many = (measure(name, options)["request"] for name in ("few-types", "many-types"))
    rows = [[name, cell(few[name]), cell(many[name]), ratio(many[name], few[name])] for name in few]
    print_table([f"A request in axum, in {units(few)}", "10 types", "1,000 types", "Ratio"], rows)


def report_document(options: Options) -> None:
    print("\n" + output(build_package("document", options)), end="")


def report_as_printed(name: str, options: Options) -> None:
    print("\n" + output(build(name, options)), end="")
